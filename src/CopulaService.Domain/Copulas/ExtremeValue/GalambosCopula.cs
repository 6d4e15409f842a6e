using System.Numerics;
using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Copulas.ExtremeValue;

/// <summary>
/// The negative logistic model. Its storm profiles (see <see cref="SpectralCopula"/>) are
/// independent Weibull variables of shape θ.
/// </summary>
internal sealed class GalambosCopula(double theta, PairKernel pair, int dimension)
    : SpectralCopula(dimension, (_, _) => pair)
{
    public override double DrawSeconds => StepSeconds * Dimension * Dimension;

    public override double PointSeconds =>
        Dimension > MaxInclusionExclusion ? 0 : 1e-8 * (1 << Dimension);

    /// <summary>
    /// ℓ = Σ ±(Σ xᵢ^−θ)^(−1/θ) over the sets of variables, with + for those of odd size.
    /// </summary>
    public override Lanes? Cdf(ReadOnlySpan<ProbabilityLanes> points)
    {
        if (Dimension > MaxInclusionExclusion)
        {
            return null;
        }

        // Each set's inner sum extends that of the set without its lowest member.
        var logPowers = Array.ConvertAll(points.ToArray(), u => -theta * Log(-u.LogValue));
        Span<Lanes> logSums = stackalloc Lanes[1 << Dimension];
        logSums[0] = Splat(double.NegativeInfinity);
        var exponent = Lanes.Zero;
        for (var set = 1; set < logSums.Length; set++)
        {
            logSums[set] = LogSumExp(
                logSums[set & (set - 1)],
                logPowers[BitOperations.TrailingZeroCount(set)]
            );
            var term = Exp(logSums[set] * (-1 / theta));
            exponent += int.PopCount(set) % 2 == 1 ? term : -term;
        }

        return Exp(-exponent);
    }

    // Y^θ is exponential. At the site, where storms are weighted by Y, it is instead gamma with
    // shape 1 + 1/θ.
    protected override void DrawLogProfile(RandomStream random, int site, Span<Lanes> logProfile)
    {
        var atSite = random.NextLogGamma(1 + 1 / theta);
        foreach (ref var value in logProfile)
        {
            value = (Log(random.NextExponential()) - atSite) * (1 / theta);
        }
    }
}
