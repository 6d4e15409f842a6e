namespace CopulaService.Domain.Statistics;

/// <summary>The risk measures at one level.</summary>
/// <param name="Level">The probability of doing no worse, such as 0.995.</param>
/// <param name="ReturnPeriod">1/(1 − level): the years between worse outcomes, on average.</param>
/// <param name="Var">
/// Value at risk: the least amount that at least this share of scenarios do not exceed.
/// </param>
/// <param name="VarInterval">
/// A 95% interval for the simulation error of the value at risk, cut off at the extreme scenarios.
/// It leaves out the uncertainty of the model that was simulated.
/// </param>
/// <param name="Tvar">
/// Tail value at risk: the mean of the worst (1 − level) share of scenarios.
/// </param>
internal sealed record LevelSummary(
    double Level,
    double ReturnPeriod,
    double Var,
    IReadOnlyList<double> VarInterval,
    double Tvar
)
{
    public const double Confidence = 0.95;

    /// <summary>Summarises ascending scenarios at a level strictly between 0 and 1.</summary>
    /// <param name="stretch">
    /// The factor by which to widen the interval, in ranks. It is 1 for independent scenarios.
    /// </param>
    public static LevelSummary Of(ReadOnlySpan<double> sorted, double level, double stretch = 1)
    {
        var count = sorted.Length;
        var rank = OrderStatistics.Rank(count, level);
        var valueAtRisk = sorted[rank - 1];

        // TVaR = VaR + E[max(X − VaR, 0)]/(1 − level), which gives the scenario on the boundary its
        // fractional weight.
        var excess = 0.0;
        foreach (var scenario in sorted[rank..])
        {
            excess += scenario - valueAtRisk;
        }

        var tailValueAtRisk =
            rank == count
                ? valueAtRisk
                : valueAtRisk + excess / (count - OrderStatistics.Position(count, level));
        var (lower, upper) = OrderStatistics.Interval(count, level, Confidence);
        lower = rank - (int)Math.Ceiling(stretch * (rank - lower));
        upper = rank + (int)Math.Ceiling(stretch * (upper - rank));
        double[] interval = [sorted[Math.Max(lower, 1) - 1], sorted[Math.Min(upper, count) - 1]];
        return new(level, YearsBetween(level), valueAtRisk, interval, tailValueAtRisk);
    }

    // This uses decimal arithmetic, so that 0.995 gives 200 and not 199.99999999999983.
    private static double YearsBetween(double level) =>
        (decimal)level < 1 ? (double)(1 / (1 - (decimal)level)) : 1 / (1 - level);
}
