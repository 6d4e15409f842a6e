using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Pricing.Quotes;

/// <summary>What a policy pays beyond the sum of its perils' stand-alone payouts.</summary>
/// <param name="Replicates">Each replicate's estimate.</param>
/// <param name="Allowance">
/// The error that the spread of the replicates cannot show. See <see cref="MissedOverlap"/>.
/// </param>
internal readonly record struct Gap(double[] Replicates, double Allowance)
{
    public double StandardError =>
        RareEvents.Widen(Estimate.OfReplicates(Replicates).StandardError, Allowance);
}
