using System.Text.Json.Serialization;

namespace CopulaService.Domain.Backtests;

/// <summary>Whether a version still describes new data.</summary>
internal enum Verdict
{
    /// <summary>Every check passed.</summary>
    Consistent,

    /// <summary>At least one check failed.</summary>
    Drifted,
}

/// <summary>What a back-test's check compares.</summary>
internal enum BacktestKind
{
    /// <summary>A peril's rows with a loss, or its claims if the book counts them.</summary>
    ClaimRate,

    /// <summary>The mean of a peril's capped losses, over the rows that have one.</summary>
    MeanSeverity,

    /// <summary>The rows in which both of two perils claim.</summary>
    JointClaims,

    /// <summary>The rows with no claim at all.</summary>
    ClaimFree,

    /// <summary>
    /// The rows in which one peril, or both of two, had a loss among the largest tenth that the
    /// model gives that row.
    /// </summary>
    Tail,

    /// <summary>The total of the rows' capped payouts under the terms.</summary>
    Payout,
}

/// <summary>An amount before the cap that its check applies. It is shown, and not tested.</summary>
/// <param name="Actual">In the data.</param>
/// <param name="Expected">Under the model; null if that is infinite.</param>
internal sealed record UncappedAmount(double Actual, double? Expected)
{
    public static UncappedAmount Of(double actual, double expected) =>
        new(actual, double.IsFinite(expected) ? expected : null);
}

/// <summary>One figure of a new book, beside what a version expects of it.</summary>
/// <param name="Kind">The figure.</param>
/// <param name="Perils">The peril or the pair; empty for the whole policy.</param>
/// <param name="Actual">In the data.</param>
/// <param name="Expected">Under the model.</param>
/// <param name="Interval">The range that holds the figure 95% of the time under the model.</param>
/// <param name="PValue">The chance of so wide a gap, either way, for this check alone.</param>
internal sealed record BacktestCheck(
    BacktestKind Kind,
    IReadOnlyList<string> Perils,
    double Actual,
    double Expected,
    IReadOnlyList<double> Interval,
    double PValue
)
{
    /// <summary>The p-value after Holm's adjustment for the number of checks.</summary>
    public double AdjustedPValue { get; init; }

    /// <summary>False if the gap is both too wide for chance and large enough to matter.</summary>
    public bool Passed { get; init; }

    /// <summary>For amounts: the quantile of a loss at which each is capped.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? CapLevel { get; init; }

    /// <summary>For amounts: the same figure with no cap.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public UncappedAmount? Uncapped { get; init; }
}
