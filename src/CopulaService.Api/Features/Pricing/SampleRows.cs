using System.Text.Json.Serialization;
using CopulaService.Api.Platform.Versions;
using CopulaService.Domain;
using CopulaService.Domain.Models.Documents;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Pricing.Sampling;

namespace CopulaService.Api.Features.Pricing;

/// <summary>Policy-years to draw from a model.</summary>
/// <param name="Count">The number of rows.</param>
/// <param name="Scale">loss for amounts, or uniform for the copula's own values.</param>
/// <param name="Given">Conditions that every row meets.</param>
/// <param name="Marginals">Overrides of the model's marginals, by peril.</param>
/// <param name="Seed">Picks the draws. The same seed gives the same rows.</param>
internal sealed record SamplesRequest(
    int Count,
    SampleScale Scale = SampleScale.Loss,
    IReadOnlyList<Condition>? Given = null,
    IReadOnlyDictionary<string, MarginalSpec>? Marginals = null,
    long Seed = 0
);

/// <summary>Policy-years drawn from a model.</summary>
/// <param name="Model">The version drawn from.</param>
/// <param name="Perils">The columns.</param>
/// <param name="Seed">The seed that was given.</param>
/// <param name="Warnings">What to know before using the rows.</param>
/// <param name="Rows">One list of numbers for each draw.</param>
/// <param name="Weights">
/// One for each row, with mean 1. Present only when the conditions cannot be drawn exactly.
/// </param>
internal sealed record SamplesResponse(
    ModelUsed Model,
    IReadOnlyList<string> Perils,
    long Seed,
    IReadOnlyList<Warning> Warnings,
    IEnumerable<ReadOnlyMemory<double>> Rows,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        IReadOnlyList<double>? Weights
);
