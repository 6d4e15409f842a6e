using CopulaService.Domain.Distributions;
using CopulaService.Domain.Pricing;

namespace CopulaService.Domain.Models.Documents;

/// <summary>
/// One peril's loss in a policy-year. A document needs the first two fields; an override gives any
/// of the three.
/// </summary>
/// <param name="ClaimProbability">The chance of a claim in one unit of exposure.</param>
/// <param name="Severity">The year's loss, given a claim.</param>
/// <param name="MeanSeverity">Rescales the severity to this mean.</param>
internal sealed record MarginalSpec(
    double? ClaimProbability = null,
    DistributionSpec? Severity = null,
    double? MeanSeverity = null
)
{
    public static MarginalSpec Of(Marginal marginal) =>
        new(marginal.ClaimProbability, DistributionSpec.Of(marginal.Severity));

    public static Dictionary<string, Marginal> ToMarginals(
        IReadOnlyDictionary<string, MarginalSpec>? marginals
    ) =>
        ByPeril(marginals, spec => new Marginal(
            spec.ClaimProbability ?? throw ProblemException.Missing("claimProbability"),
            spec.Severity?.ToDistribution("severity") ?? throw ProblemException.Missing("severity"),
            spec.MeanSeverity
        ));

    public static Dictionary<string, MarginalOverride> ToOverrides(
        IReadOnlyDictionary<string, MarginalSpec>? marginals
    ) =>
        ByPeril(marginals, spec => new MarginalOverride(
            spec.ClaimProbability,
            spec.Severity?.ToDistribution("severity"),
            spec.MeanSeverity
        ));

    private static Dictionary<string, T> ByPeril<T>(
        IReadOnlyDictionary<string, MarginalSpec>? marginals,
        Func<MarginalSpec, T> read
    ) =>
        marginals?.ToDictionary(
            peril => peril.Key,
            peril => ProblemException.Within($"marginals.{peril.Key}", () => read(peril.Value))
        )
        ?? [];
}
