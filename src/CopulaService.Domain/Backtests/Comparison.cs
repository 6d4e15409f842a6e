using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Backtests;

/// <summary>A count or a sum, set against its law under the model.</summary>
/// <param name="SmallerTail">The chance of the actual figure or one further out on its
/// side.</param>
internal sealed record Comparison(
    double Actual,
    double Expected,
    double Low,
    double High,
    double SmallerTail
)
{
    /// <summary>The chance on each side of the interval.</summary>
    public const double IntervalTail = 0.025;

    /// <summary>
    /// The gap as a share of what was expected, or for a count of its rarer outcome.
    /// </summary>
    public double RelativeGap { get; init; } = Math.Abs(Actual - Expected) / Expected;

    public double PValue => Math.Clamp(2 * SmallerTail, Probability.SmallestTail, 1);

    public Comparison Times(double factor) =>
        new(factor * Actual, factor * Expected, factor * Low, factor * High, SmallerTail);

    public Finding As(BacktestKind kind, params string[] perils) =>
        new(new(kind, perils, Actual, Expected, [Low, High], PValue), RelativeGap);
}

/// <summary>A check that has not yet been judged beside the others.</summary>
internal sealed record Finding(BacktestCheck Check, double RelativeGap)
{
    public Finding CappedAt(double level, UncappedAmount uncapped) =>
        this with
        {
            Check = Check with { CapLevel = level, Uncapped = uncapped },
        };
}
