using CopulaService.Domain.Pricing.Sampling;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Pricing.Quotes;

/// <summary>
/// The error to allow for in a quote whose points seldom or never have several claims that together
/// pass a threshold. The replicates then agree with each other however wrong they are.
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

    // What one more point with an overlap might add.
    private double OnePoint(double threshold, bool areIndependent)
    {
        var paying = Array.FindAll(perils, peril => peril.Reach > 0);
        if (paying.Sum(peril => peril.LargestNet) <= threshold)
        {
            return 0;
        }

        // If k perils together pass t, the largest passes t/k. That bounds its depth, and so the
        // point's weight. The overlap there is about the size of a claim, and the leads that
        // claim, at least two, share it.
        var depth = paying.Max(peril =>
            TailStrata.Depth(peril.ChanceAbove(threshold / paying.Length))
        );
        var chances = Array.ConvertAll(paying, peril => peril.ChanceAbove(0));
        var means = Array.ConvertAll(paying, peril => peril.CappedMean(threshold));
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
