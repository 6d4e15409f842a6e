using CopulaService.Domain.Distributions;

namespace CopulaService.Domain.Pricing;

/// <summary>Replaces any part of a peril's stored marginal for one request.</summary>
/// <param name="ClaimProbability">The chance of a claim per unit of exposure.</param>
/// <param name="Severity">The size of a claim.</param>
/// <param name="MeanSeverity">Rescales the severity to this mean.</param>
public sealed record MarginalOverride(
    double? ClaimProbability = null,
    Distribution? Severity = null,
    double? MeanSeverity = null
)
{
    /// <summary>
    /// Combines this override with a later one, which takes precedence. If the later one gives a
    /// severity, this one's mean severity is dropped.
    /// </summary>
    internal MarginalOverride Then(MarginalOverride next) =>
        new(
            next.ClaimProbability ?? ClaimProbability,
            next.Severity ?? Severity,
            next.MeanSeverity ?? (next.Severity is null ? MeanSeverity : null)
        );

    internal Marginal ApplyTo(Marginal? stored) =>
        stored?.With(ClaimProbability, Severity, MeanSeverity)
        ?? (
            ClaimProbability is { } probability && Severity is not null
                ? new Marginal(probability, Severity, MeanSeverity)
                : throw ProblemException.Impossible(
                    "missing-marginal",
                    null,
                    "The model stores no marginal for this peril. "
                        + "Give its claimProbability and severity."
                )
        );
}
