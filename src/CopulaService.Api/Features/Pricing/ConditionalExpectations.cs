using System.Text.Json.Serialization;
using CopulaService.Api.Platform.Versions;
using CopulaService.Domain;
using CopulaService.Domain.Models.Documents;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Uncertainty;

namespace CopulaService.Api.Features.Pricing;

/// <summary>How a conditional expectation is computed.</summary>
internal enum ConditionalMethod
{
    /// <summary>
    /// Integrates over the outcomes that meet the conditions. It is fast, smooth and precise
    /// however rare they are.
    /// </summary>
    Auto,

    /// <summary>
    /// Draws the whole vine and keeps the draws that meet the conditions, for audit.
    /// </summary>
    AcceptReject,
}

/// <summary>A peril's mean loss, given what happened to others.</summary>
/// <param name="Target">The peril whose mean is wanted.</param>
/// <param name="Given">One or more conditions, all of which hold.</param>
/// <param name="Marginals">Overrides of the model's marginals, by peril.</param>
/// <param name="Method">auto, or accept-reject for audit.</param>
/// <param name="Simulations">The number of draws, for accept-reject.</param>
/// <param name="Seed">Picks the draws, for accept-reject.</param>
/// <param name="Confidence">
/// Such as 0.9, to add intervals that say how sure the figures are. The version needs replicates.
/// </param>
internal sealed record ConditionalRequest(
    string Target,
    IReadOnlyList<Condition> Given,
    IReadOnlyDictionary<string, MarginalSpec>? Marginals = null,
    ConditionalMethod Method = ConditionalMethod.Auto,
    int Simulations = 50_000,
    long Seed = 0,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        double? Confidence = null
);

/// <summary>A peril's mean loss, given what happened to others.</summary>
/// <param name="Model">The version that priced it.</param>
/// <param name="ConditionalMean">The target's mean annual loss when the conditions hold.</param>
/// <param name="UnconditionalMean">Its mean annual loss in all years.</param>
/// <param name="LoadingFactor">
/// conditionalMean / unconditionalMean; null if unconditionalMean is 0.
/// </param>
/// <param name="EventProbability">The chance that all the conditions hold.</param>
/// <param name="StandardError">
/// The numerical error of loadingFactor; 0 when it is exact. It is not the uncertainty of the
/// fitted model, which is usually far larger: ask for confidence to get that.
/// </param>
/// <param name="Accepted">How many draws met the conditions, for accept-reject.</param>
/// <param name="Seed">The seed that was given.</param>
/// <param name="Warnings">What to know before relying on the figures.</param>
internal sealed record ConditionalResponse(
    ModelUsed Model,
    double ConditionalMean,
    double UnconditionalMean,
    double? LoadingFactor,
    double EventProbability,
    double? StandardError,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] int? Accepted,
    long Seed,
    IReadOnlyList<Warning> Warnings
)
{
    /// <summary>How sure the figures are. Left out unless confidence was given.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ConditionalIntervals? Intervals { get; init; }

    public static ConditionalResponse Of(
        ModelUsed model,
        ConditionalExpectation result,
        long seed
    ) =>
        new(
            model,
            result.ConditionalMean,
            result.UnconditionalMean,
            result.LoadingFactor,
            result.EventProbability,
            result.StandardError,
            result.Accepted,
            seed,
            result.Warnings
        );
}
