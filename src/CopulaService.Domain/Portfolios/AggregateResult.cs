using System.Text.Json.Serialization;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Portfolios;

internal sealed record AggregateResult(
    LossSummary Vine,
    LossSummary Independent,
    IReadOnlyList<Uplift> Uplift,
    IReadOnlyList<PerilAllocation> Allocation,
    IReadOnlyList<Attribution>? Attribution,
    IReadOnlyList<LayerResult> Layers,
    NetResult Net,
    IReadOnlyList<Warning> Warnings
);

/// <summary>
/// What dependence adds at one level, as a fraction of the independent figure: 0.03 is 3%.
/// </summary>
/// <param name="Level">The level, such as 0.995.</param>
/// <param name="Var">For the value at risk; null if the independent one is 0.</param>
/// <param name="Tvar">For the tail value at risk; null if the independent one is 0.</param>
/// <param name="VarStandardError">
/// The simulation error of the first fraction, not the uncertainty of the fitted model.
/// </param>
/// <param name="TvarStandardError">The same for the second.</param>
internal sealed record Uplift(
    double Level,
    double? Var,
    double? Tvar,
    double? VarStandardError,
    double? TvarStandardError
);

/// <summary>
/// One peril's part of the payout under the vine. At each level the parts sum to the book's
/// figures.
/// </summary>
/// <param name="Peril">The peril.</param>
/// <param name="Level">The level, such as 0.995.</param>
/// <param name="Mean">Its mean over all scenarios.</param>
/// <param name="Tvar">Its mean over the book's worst scenarios.</param>
internal sealed record PerilAllocation(string Peril, double Level, double Mean, double Tvar);

/// <summary>
/// Where the uplift in the value at risk comes from, in money. The edges and the remainder sum to
/// that uplift.
/// </summary>
/// <param name="Level">The level, such as 0.995.</param>
/// <param name="Edges">Each dependent edge of the first tree.</param>
/// <param name="Remainder">
/// What is left to the higher trees, to the shocks' copula and to edges acting together. It may be
/// negative.
/// </param>
internal sealed record Attribution(
    double Level,
    IReadOnlyList<EdgeAttribution> Edges,
    double Remainder
)
{
    /// <summary>
    /// What the shocks add: the value at risk that is lost without any. Left out if there are none.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public SourceAttribution? Shocks { get; init; }

    /// <summary>
    /// What the vine adds: the value at risk that is lost when it alone is made independent. Left
    /// out if there are no shocks, since it is then the whole uplift.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public SourceAttribution? Vine { get; init; }
}

/// <summary>The part of the value at risk that comes from one source.</summary>
/// <param name="VarUplift">The amount.</param>
/// <param name="StandardError">Its simulation error, not the uncertainty of the fitted
/// models.</param>
internal sealed record SourceAttribution(double VarUplift, double StandardError);

/// <summary>One pair's part in the uplift.</summary>
/// <param name="Perils">The two perils.</param>
/// <param name="VarUplift">
/// The value at risk that is lost when this edge alone is made independent.
/// </param>
/// <param name="StandardError">Its simulation error, not the uncertainty of the fitted
/// model.</param>
internal sealed record EdgeAttribution(
    IReadOnlyList<string> Perils,
    double VarUplift,
    double StandardError
);

/// <summary>The payout after all the layers.</summary>
/// <param name="Vine">Under the vine.</param>
/// <param name="Independent">With independent perils.</param>
internal sealed record NetResult(LossSummary Vine, LossSummary Independent);
