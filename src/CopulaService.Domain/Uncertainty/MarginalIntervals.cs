using CopulaService.Domain.Distributions;
using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Uncertainty;

/// <summary>
/// The intervals of one peril's marginal, for one unit of exposure. Each is [low, high], and an
/// infinite end is null.
/// </summary>
/// <param name="ClaimProbability">For the chance of at least one claim.</param>
/// <param name="MeanSeverity">For the year's mean loss, given a claim.</param>
/// <param name="Mean">For the year's mean loss.</param>
/// <param name="LargeClaim">
/// For the 99% quantile of its severity or, if it is compound, of one claim.
/// </param>
/// <param name="TailIndex">For the extreme-value index of that same distribution.</param>
/// <param name="ClaimFrequency">For the mean number of claims; null unless it is compound.</param>
/// <param name="MeanClaimSize">For the mean of one claim; null unless it is compound.</param>
/// <param name="Families">How often each family of amounts was chosen, the commonest first.</param>
internal sealed record MarginalIntervals(
    double?[]? ClaimProbability,
    double?[]? MeanSeverity,
    double?[]? Mean,
    double?[]? LargeClaim,
    double?[]? TailIndex,
    double?[]? ClaimFrequency,
    double?[]? MeanClaimSize,
    IReadOnlyList<FamilyShare> Families
)
{
    public static double LargeClaimOf(Marginal marginal) =>
        marginal.Amounts.Quantile(Probability.Of(0.99));

    /// <param name="marginals">The model's marginal, and then each replicate's.</param>
    public static MarginalIntervals Of(IReadOnlyList<Marginal> marginals, double confidence)
    {
        return new(
            Interval(marginal => marginal.ClaimProbability, Bounds.Unit),
            Interval(marginal => marginal.Severity.PositiveMean),
            Interval(marginal => marginal.Mean),
            Interval(marginal => LargeClaimOf(marginal)),
            Interval(marginal => marginal.Amounts.TailIndex, Bounds.Finite),
            Interval(marginal => marginal.Frequency?.Mean),
            Interval(marginal => marginal.ClaimSize?.PositiveMean),
            FamilyShare.Among([
                .. marginals.Skip(1).Select(marginal => (marginal.Amounts.Family, (int?)null)),
            ])
        );

        double?[]? Interval(Func<Marginal, double?> figure, Bounds? range = null)
        {
            double[][] rows =
            [
                .. marginals.Select(marginal => new[] { figure(marginal) ?? double.NaN }),
            ];
            return new ReplicateFigures(rows, confidence).Interval(
                0,
                new(rows[0][0]),
                range: range
            );
        }
    }
}
