using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.FrequencySeverity;

/// <summary>What to know about a fitted method before pricing with it.</summary>
internal static class FitWarnings
{
    private const string CheckPredictions = "Check that expectedSeverity is the mean given a claim";

    public static IEnumerable<Warning> Of(FrequencySeveritySummary fit, ClaimsBook book)
    {
        if (fit.Estimate is not { } estimate)
        {
            yield break;
        }

        if (fit.Bounds?.Contains(estimate) == true)
        {
            yield return new(
                "estimate-on-bound",
                $"The estimate is at the limit of what {fit.Method} can express, "
                    + "so its factors may understate. Try exponential."
            );
        }

        if (!fit.Test.Dependent)
        {
            yield return new(
                "not-significant",
                "The tests find no dependence, so these factors may be noise."
            );
        }

        if (Math.Abs(fit.PortfolioFactor - 1) > 0.05)
        {
            yield return new(
                "portfolio-shift",
                $"The factors multiply the book's premium by {fit.PortfolioFactor:F3}, of which "
                    + "the "
                    + $"rebase is {fit.Rebase:F3}. Check the level of expectedSeverity."
            );
        }

        var (byAuto, conditional) = (fit.Reason is not null, fit.Method == Method.Regression.Name);
        if (!byAuto && MethodChoice.FarBetterThan(fit.Method, fit.Comparison) is { } better)
        {
            yield return new(
                "method-misfit",
                $"The mean severities of {fit.Method} miss the book's, so its factors may be "
                    + "wrong. "
                    + $"Those of {better} are much closer."
            );
        }

        if (byAuto && conditional)
        {
            yield return new(
                "severity-level-varies",
                "Actual over expected severity changes with expectedCount, which only conditional "
                    + $"follows. {CheckPredictions}, and do not rely on factors outside the book's "
                    + "range of expected counts."
            );
        }
        else if (!conditional && UnequalLevels(book.Claims, fit.Rebase) is var (safer, riskier))
        {
            yield return new(
                "severity-level-varies",
                $"Actual over expected severity is {safer:F3} at the lower expected counts and "
                    + $"{riskier:F3} at the higher, where {fit.Method} assumes one level. "
                    + $"{CheckPredictions}, and that its model leaves out nothing, such as "
                    + "exposure."
            );
        }
    }

    // Splits the policies at the mean expected count, and returns each side's mean ratio of actual
    // to expected severity. It returns null unless the two differ by more than 5%, and by more than
    // chance gives in one book in a thousand.
    private static (double Safer, double Riskier)? UnequalLevels(ClaimRow[] rows, double rebase)
    {
        var middle = rows.Average(row => row.ExpectedCount);
        var sides = rows.ToLookup(row => row.ExpectedCount > middle, row => row.Ratio);
        if (Math.Min(sides[false].Count(), sides[true].Count()) < 30)
        {
            return null;
        }

        var safer = Estimate.OfReplicates([.. sides[false]]);
        var riskier = Estimate.OfReplicates([.. sides[true]]);
        var error = double.Hypot(safer.StandardError, riskier.StandardError);
        return Math.Abs(safer.Value - riskier.Value) > Math.Max(0.05 * rebase, 3.3 * error)
            ? (safer.Value, riskier.Value)
            : null;
    }
}
