using System.Text.Json.Serialization;
using CopulaService.Api.Kinds.Books;
using CopulaService.Api.Kinds.Vines;
using CopulaService.Api.Platform.Versions;
using CopulaService.Domain;
using CopulaService.Domain.Models.Documents;
using CopulaService.Domain.Portfolios;
using CopulaService.Domain.Statistics;
using CopulaService.Domain.Uncertainty;

namespace CopulaService.Api.Features.Portfolios;

/// <summary>A book of policies to simulate. Give either `policies` or `portfolio`.</summary>
/// <param name="Policies">The number of identical policies.</param>
/// <param name="Portfolio">A table with one row for each policy.</param>
/// <param name="Scenarios">The number of years to simulate.</param>
/// <param name="SystemicShare">
/// The chance that a policy uses the year's random draw for the whole book instead of its own. It
/// makes policies claim together, as in a catastrophe. Shocks do that better, and can be estimated.
/// </param>
/// <param name="Terms">Each policy's deductibles and limits.</param>
/// <param name="Levels">
/// The levels of the value at risk: by default 0.9, 0.95, 0.98, 0.99 and 0.995.
/// </param>
/// <param name="Attribution">
/// Whether to attribute the uplift, which is what dependence adds, to pairs of perils. The book is
/// simulated once more for each pair.
/// </param>
/// <param name="Layers">Layers of reinsurance on the book's annual total.</param>
/// <param name="Marginals">Overrides of the model's marginals, by peril.</param>
/// <param name="Seed">Picks the scenarios. The same seed gives the same result.</param>
/// <param name="Confidence">
/// Such as 0.9, to add intervals that say how sure the figures are. The version needs replicates.
/// </param>
/// <param name="Shocks">The good and bad years that the policies share.</param>
/// <param name="ShockModel">Stored shocks, such as POST /v1/fits/shocks estimates.</param>
internal sealed record AggregateRequest(
    int? Policies = null,
    PortfolioColumns? Portfolio = null,
    int Scenarios = 10_000,
    double SystemicShare = 0,
    TermsSpec? Terms = null,
    IReadOnlyList<double>? Levels = null,
    bool Attribution = false,
    IReadOnlyList<Layer>? Layers = null,
    IReadOnlyDictionary<string, MarginalSpec>? Marginals = null,
    long Seed = 0,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        double? Confidence = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        ShocksSpec? Shocks = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        ModelSpec? ShockModel = null
) : IBookRequest;

/// <summary>A book's annual payout.</summary>
/// <param name="Model">The version simulated.</param>
/// <param name="Policies">The number of policies simulated.</param>
/// <param name="Scenarios">The number of years simulated.</param>
/// <param name="Vine">The payout under the vine.</param>
/// <param name="Independent">
/// The payout with independent perils, and the same systemic share or shocks of the same sizes.
/// </param>
/// <param name="Uplift">What dependence adds at each level.</param>
/// <param name="Allocation">
/// Each peril's part of the mean and of the tail value at risk, at each level.
/// </param>
/// <param name="Attribution">
/// Each pair's part of the uplift at each level; null unless asked for.
/// </param>
/// <param name="Layers">What each layer pays.</param>
/// <param name="Net">The payout after the layers.</param>
/// <param name="Seed">The seed that was given.</param>
/// <param name="Warnings">What to know before relying on the figures.</param>
internal sealed record AggregateResponse(
    ModelUsed Model,
    int Policies,
    int Scenarios,
    LossSummary Vine,
    LossSummary Independent,
    IReadOnlyList<Uplift> Uplift,
    IReadOnlyList<PerilAllocation> Allocation,
    IReadOnlyList<Attribution>? Attribution,
    IReadOnlyList<LayerResult> Layers,
    NetResult Net,
    long Seed,
    IReadOnlyList<Warning> Warnings
)
{
    /// <summary>The stored shocks that were used. Left out if there were none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ModelUsed? ShockModel { get; init; }

    /// <summary>How sure the figures are. Left out unless confidence was given.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public AggregateIntervals? Intervals { get; init; }
}
