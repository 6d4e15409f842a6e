using CopulaService.Domain.Copulas.Joint;
using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Copulas.ExtremeValue;

/// <summary>
/// The copula of the maxima Z of ζY over a Poisson process of storms, each with a size ζ and a
/// profile Y. It is drawn exactly, by the extremal functions of Dombry, Engelke and Oesting (2016),
/// which take d storms a row on average.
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
            // Storms come in falling order of their size at this site, until none can raise its
            // maximum.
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

                // A storm that reaches an earlier site's maximum was drawn there already.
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
    /// ln(Yᵢ/Y at the site) for every other i, with storms weighted by their value at the site.
    /// </summary>
    protected abstract void DrawLogProfile(RandomStream random, int site, Span<Lanes> logProfile);

    /// <summary>
    /// In three dimensions, ℓ = Σ xⱼ·P(Yᵢ/Yⱼ ≤ xⱼ/xᵢ for both other i), with storms weighted by Yⱼ.
    /// Each chance alone is a slope of that pair, and <paramref name="link"/> gives the copula that
    /// joins them, for j and the two others.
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
