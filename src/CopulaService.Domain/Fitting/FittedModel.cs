using CopulaService.Domain.Distributions.Fitting;
using CopulaService.Domain.Fitting.Recorded;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Fitting;

/// <param name="Marginals">How each peril's severity was chosen, by name.</param>
internal sealed record FittedModel(
    VineModel Model,
    FittedVine Vine,
    IReadOnlyDictionary<string, MarginalEvidence> Marginals,
    JointClaims JointClaims,
    IReadOnlyList<ModelCheck> Checks,
    IReadOnlyList<Warning> Warnings
)
{
    /// <summary>The evidence of each peril that has counts or terms; null if none has.</summary>
    public IReadOnlyDictionary<string, RecordedEvidence>? Recorded { get; init; }
}
