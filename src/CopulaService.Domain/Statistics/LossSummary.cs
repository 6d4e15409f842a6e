namespace CopulaService.Domain.Statistics;

/// <summary>The moments and risk measures of a simulated quantity.</summary>
/// <param name="Mean">The mean over all scenarios.</param>
/// <param name="StandardDeviation">The standard deviation of one scenario.</param>
/// <param name="StandardError">
/// The simulation error of the mean. It is not the uncertainty of the model that was simulated.
/// </param>
/// <param name="Levels">The risk measures at each level asked for.</param>
internal sealed record LossSummary(
    double Mean,
    double StandardDeviation,
    double StandardError,
    IReadOnlyList<LevelSummary> Levels
)
{
    /// <summary>
    /// Summarises equally likely scenarios. Their order does not change a bit of the result.
    /// </summary>
    public static LossSummary Of(ReadOnlySpan<double> scenarios, IReadOnlyList<double> levels) =>
        OfSorted(RadixSort.Sorted(scenarios), levels);

    public static LossSummary OfSorted(double[] sorted, IReadOnlyList<double> levels)
    {
        if (sorted.Length == 0)
        {
            throw ProblemException.Impossible(
                "out-of-range",
                "scenarios",
                "There are no scenarios to summarise. Ask for at least one."
            );
        }

        if (!double.IsFinite((sorted[^1] - sorted[0]) * sorted.Length))
        {
            throw ProblemException.Impossible(
                "not-finite",
                null,
                "A simulated amount is too large to add up, or is not a number. "
                    + "Set a limit, or use a lighter tail."
            );
        }

        var (mean, deviation) = Moments(sorted);
        return new(
            mean,
            deviation,
            deviation / Math.Sqrt(sorted.Length),
            [
                .. levels.Select(
                    (level, index) =>
                        LevelSummary.Of(
                            sorted,
                            Bounds.Open(0, 1).Require(level, $"levels[{index}]")
                        )
                ),
            ]
        );
    }

    // Summing differences from the median makes the mean exact when all scenarios are equal.
    // Dividing by the range keeps the squares from overflowing.
    private static (double Mean, double Deviation) Moments(double[] sorted)
    {
        var (median, range) = (sorted[sorted.Length / 2], sorted[^1] - sorted[0]);
        if (range == 0)
        {
            return (median, 0);
        }

        var mean = median + sorted.Sum(x => x - median) / sorted.Length;
        var squares = sorted.Sum(x => (x - mean) / range * ((x - mean) / range));
        return (mean, range * Math.Sqrt(squares / (sorted.Length - 1)));
    }
}
