namespace CopulaService.Domain.Backtests;

/// <summary>Decides which of a back-test's checks fail, taking them all together.</summary>
internal static class Judgement
{
    /// <summary>A right model fails any check in at most this share of books.</summary>
    public const double FalseAlarms = 0.05;

    /// <summary>
    /// The smallest relative gap that fails a check. No fitted family is exactly right, so a large
    /// enough book would otherwise fail every model.
    /// </summary>
    public static double MaterialGap(BacktestKind kind) =>
        kind is BacktestKind.JointClaims or BacktestKind.Tail ? 0.1 : 0.02;

    /// <summary>
    /// Holm's method: the smallest of n p-values is multiplied by n, the next by n − 1, and so on,
    /// and none may fall below the one before.
    /// </summary>
    public static BacktestCheck[] Of(IReadOnlyList<Finding> findings)
    {
        var checks = new BacktestCheck[findings.Count];
        var (adjusted, remaining) = (0.0, findings.Count);
        foreach (var (index, (check, gap)) in findings.Index().OrderBy(at => at.Item.Check.PValue))
        {
            adjusted = Math.Clamp(remaining-- * check.PValue, adjusted, 1);
            checks[index] = check with
            {
                AdjustedPValue = adjusted,
                Passed = !(adjusted <= FalseAlarms && gap >= MaterialGap(check.Kind)),
            };
        }

        return checks;
    }
}
