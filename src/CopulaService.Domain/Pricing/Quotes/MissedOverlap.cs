using CopulaService.Domain.Pricing.Sampling;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Pricing.Quotes;

/// <summary>
/// An extra error for a quote in which few or no points have several claims that together pass a
/// threshold. The replicates then agree with each other however wrong they are, so their spread
/// understates the error.
/// </summary>
/// <param name="points">The number of points that each peril leads.</param>
internal sealed class MissedOverlap(PerilClaims[] perils, int points)
{
    /// <param name="overlaps">Each replicate's estimate of the overlap at the threshold.</param>
    /// <param name="areIndependent">Whether the draws are of independent perils.</param>
    public double Allowance(double[] overlaps, double threshold, bool areIndependent)
    {
        var overlap = Estimate.OfReplicates(overlaps);
        return threshold > 0
            ? RareEvents.Allowance(overlap, () => OnePoint(threshold, areIndependent))
            : 0;
    }

    // Estimates how much one more point with an overlap would add to the integral.
    private double OnePoint(double threshold, bool areIndependent)
    {
        var paying = Array.FindAll(perils, peril => peril.LastClaimDepth > 0);
        if (paying.Sum(peril => peril.LargestNet) <= threshold)
        {
            return 0;
        }

        // If k perils together exceed t, the largest of them exceeds t/k. That bounds its depth,
        // and so the point's weight. The overlap at such a point is about the size of one claim. It
        // is split between the perils that claim, of which there are at least two.
        var depth = paying.Max(peril =>
            TailStrata.Depth(peril.Survival(threshold / paying.Length))
        );
        var chances = Array.ConvertAll(paying, peril => peril.Survival(0));
        var means = Array.ConvertAll(paying, peril => peril.LimitedMean(threshold));
        var claimSize = means.Sum() / chances.Sum();
        var weight = TailStrata.Weight(Splat(depth)).First() / points;
        var onePoint = weight * claimSize / Math.Max(chances.Sum(), 2);

        // The whole overlap is at most the sum over pairs of E[min(Xᵢ, Xⱼ, t)].
        var most = 0.0;
        for (var i = 0; i < paying.Length; i++)
        {
            for (var j = 0; j < i; j++)
            {
                most += areIndependent
                    ? Math.Min(means[i] * chances[j], means[j] * chances[i])
                    : Math.Min(means[i], means[j]);
            }
        }

        return Math.Min(onePoint, most / 2);
    }
}
