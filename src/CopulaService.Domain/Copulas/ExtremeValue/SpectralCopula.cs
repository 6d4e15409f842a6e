using CopulaService.Domain.Copulas.Joint;
using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Copulas.ExtremeValue;

/// <summary>
/// An extreme-value copula given by its spectral representation. Think of each variable as a site
/// that is hit by a Poisson process of storms. A storm has a size ζ and a random profile Y, and
/// brings ζYᵢ to site i. This is the copula of the sites' maxima. It is drawn exactly by the
/// extremal functions method of Dombry, Engelke and Oesting (2016), which needs d storms for each
/// row on average.
/// </summary>
internal abstract class SpectralCopula(int dimension, Func<int, int, PairKernel> pairs)
    : JointCopula(dimension)
{
    // Each of the d storms multiplies d normal scores by a triangular factor.
    public override double DrawSeconds => Dimension * Dimension * (StepSeconds + 1e-9 * Dimension);

    public override PairKernel Margin(int first, int second) => pairs(first, second);

    public override void Draw(RandomStream random, Span<ProbabilityLanes> points)
    {
        Span<Lanes> logMaxima = stackalloc Lanes[Dimension];
        Span<Lanes> logProfile = stackalloc Lanes[Dimension];
        logMaxima.Fill(Splat(double.NegativeInfinity));
        for (var site = 0; site < Dimension; site++)
        {
            // Storms are drawn from the largest at this site to the smallest, until they are too
            // small to raise its maximum.
            for (var arrival = random.NextExponential(); ; arrival += random.NextExponential())
            {
                var logSize = -Log(arrival);
                var counts = logSize > logMaxima[site];
                if (!Any(counts))
                {
                    break;
                }

                DrawLogProfile(random, site, logProfile);
                logProfile[site] = Lanes.Zero;

                // Skip a storm that reaches an earlier site's maximum, because such storms were
                // already drawn for that site.
                for (var i = 0; i < site; i++)
                {
                    counts &= logSize + logProfile[i] < logMaxima[i];
                }

                for (var i = site; i < Dimension; i++)
                {
                    logMaxima[i] = Where(
                        counts,
                        Max(logSize + logProfile[i], logMaxima[i]),
                        logMaxima[i]
                    );
                }
            }

            points[site] = ProbabilityLanes.OfLog(-Exp(-logMaxima[site]));
        }
    }

    /// <summary>
    /// Draws a storm's profile relative to the given site s, as ln(Yᵢ/Yₛ) for every other site i.
    /// Storms are drawn with probability proportional to Yₛ.
    /// </summary>
    protected abstract void DrawLogProfile(RandomStream random, int site, Span<Lanes> logProfile);

    /// <summary>
    /// The cdf in three dimensions, from ℓ = Σ xⱼ·P(Yᵢ/Yⱼ ≤ xⱼ/xᵢ for both other i), with storms
    /// weighted by Yⱼ. The probability for one i alone is a slope of the pair (j, i). Given j and
    /// the other two sites, <paramref name="link"/> returns the copula that joins those two
    /// probabilities.
    /// </summary>
    protected Lanes? CdfOfThree(
        ReadOnlySpan<ProbabilityLanes> points,
        Func<int, int, int, PairKernel> link
    )
    {
        if (Dimension > 3)
        {
            return null;
        }

        var x = Array.ConvertAll(points.ToArray(), u => -u.LogValue);
        var exponent = Lanes.Zero;
        for (var site = 0; site < 3; site++)
        {
            var (first, second) = ((site + 1) % 3, (site + 2) % 3);
            var joined = new RotatedKernel(link(site, first, second), 0);
            exponent +=
                x[site]
                * joined.Cdf(joined.First(Slope(site, first)), joined.Second(Slope(site, second)));
        }

        return Exp(-exponent);

        ProbabilityLanes Slope(int site, int other) =>
            pairs(site, other) is ExtremeValueKernel pair
                ? ProbabilityLanes.OfLog(pair.SlopesAt(Log(x[other] / x[site])).LogFirst)
                : Probability.One;
    }
}
