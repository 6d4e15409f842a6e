using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Distributions.Fitting;

/// <summary>
/// The maximum-likelihood p when a row with exposure e claims with probability 1 − (1 − p)ᵉ.
/// </summary>
internal static class ClaimProbabilityFit
{
    private const int MaxIterations = 200;

    /// <summary>
    /// With r = −ln(1 − p), the estimate solves Σ re/(e^(re) − 1) over rows with a claim = r·Σe
    /// over rows without. The difference is convex and falling in r, so Newton's method climbs to
    /// the root from any point below it.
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
