using CopulaService.Domain.Distributions;

namespace CopulaService.Api.Kinds.Vines;

/// <summary>One peril's marginal in a few figures, for one unit of exposure.</summary>
/// <param name="Family">The family of its severity or, if it is compound, of one claim.</param>
/// <param name="ClaimProbability">The chance of at least one claim.</param>
/// <param name="MeanSeverity">The year's mean loss, given a claim; null if infinite.</param>
/// <param name="ClaimFrequency">The mean number of claims; null unless it is compound.</param>
/// <param name="MeanClaimSize">
/// The mean of one claim; null unless it is compound and that mean is finite.
/// </param>
/// <param name="TailIndex">
/// The extreme-value index of that family: 1 over a Pareto shape, or 0 with no power tail. From 0.5
/// there is no finite variance, and from 1 no finite mean.
/// </param>
/// <param name="ObservedRange">
/// The amounts that the data could show; null unless they had deductibles or limits.
/// </param>
internal sealed record MarginalSummary(
    string Family,
    double ClaimProbability,
    double? MeanSeverity,
    double? ClaimFrequency,
    double? MeanClaimSize,
    double TailIndex,
    ObservedRange? ObservedRange
)
{
    public static MarginalSummary Of(Marginal marginal) =>
        new(
            marginal.Amounts.Family,
            marginal.ClaimProbability,
            marginal.Severity.PositiveMean,
            marginal.Frequency?.Mean,
            marginal.ClaimSize?.PositiveMean,
            marginal.Amounts.TailIndex,
            marginal.Observed
        );
}
