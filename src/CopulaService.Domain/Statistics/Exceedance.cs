namespace CopulaService.Domain.Statistics;

/// <summary>
/// The exceedance curve of equally likely scenarios. The amount at a return period of T years is
/// the one that is exceeded with probability 1/T in a year.
/// </summary>
internal sealed class Exceedance(double[] scenarios)
{
    // A point of the curve with fewer scenarios than this beyond it is mostly noise.
    private const int FewestBeyond = 10;
    private const int Steps = 80;

    private readonly double[] _sorted = RadixSort.Sorted(scenarios);

    public double LongestPeriod => Math.Max(2, (double)_sorted.Length / FewestBeyond);

    public double At(double returnPeriod) =>
        _sorted[Math.Max(OrderStatistics.Rank(_sorted.Length, 1 - 1 / returnPeriod), 1) - 1];

    /// <summary>Points evenly spaced in the logarithm of the return period.</summary>
    public IEnumerable<(double ReturnPeriod, double Amount)> Curve() =>
        Enumerable
            .Range(1, Steps)
            .Select(step => Math.Pow(LongestPeriod, (double)step / Steps))
            .Select(period => (period, At(period)));
}
