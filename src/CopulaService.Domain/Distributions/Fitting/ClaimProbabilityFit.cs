using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Distributions.Fitting;

/// <summary>
/// Estimates the claim probability p by maximum likelihood, when a row with exposure e has a claim
/// with probability 1 − (1 − p)ᵉ.
/// </summary>
internal static class ClaimProbabilityFit
{
    private const int MaxIterations = 200;

    /// <summary>
    /// With r = −ln(1 − p), the estimate solves Σ re/(exp(re) − 1) = r·Σe. The left sum is over
    /// rows with a claim, and the right sum over rows without. Their difference is convex and
    /// decreasing in r, so Newton's method converges from any point below the root.
    /// </summary>
    public static double Estimate(double[] withClaim, double[] withoutClaim)
    {
        if (withoutClaim.Length == 0)
        {
            return 1;
        }

        // Sorted, so that the sums do not depend on row order.
        var claiming = new ClaimSample(RadixSort.Sorted(withClaim));
        var quietPerClaim = RadixSort.Sorted(withoutClaim).Sum() / claiming.Count;
        var rate = 1 / (quietPerClaim + claiming.Mean / 2);
        for (var iteration = 0; iteration < MaxIterations; iteration++)
        {
            var gap = claiming.MeanOf((e, _) => Term(rate * e).Value) - rate * quietPerClaim;
            var fall = rate * quietPerClaim - claiming.MeanOf((e, _) => Term(rate * e).LogSlope);
            rate *= 1 + gap / fall;
            if (gap < 1e-9 * fall)
            {
                break;
            }
        }

        return -Expm1(-rate);
    }

    // g = x/(eˣ − 1), and x·g′ = g(1 − g − x).
    private static (Lanes Value, Lanes LogSlope) Term(Lanes x)
    {
        x = Clamp(x, 1e-100, 600);
        var g = x / Expm1(x);
        return (g, g * (1 - g - x));
    }
}
