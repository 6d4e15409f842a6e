using CopulaService.Domain.Copulas.Families;
using CopulaService.Domain.Copulas.Joint;
using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Copulas.ExtremeValue;

/// <summary>
/// The extremal-t copula of three or more variables. Its storm profiles (see
/// <see cref="SpectralCopula"/>) are max(W, 0)^ν, where W is normal with the given correlations.
/// </summary>
internal sealed class ExtremalTCopula(
    PairwiseMatrix correlation,
    NormalFactor factor,
    double df,
    Func<int, int, PairKernel> pairs
) : SpectralCopula(correlation.Dimension, pairs)
{
    private static readonly Student Link = new();

    private readonly double[,] _correlation = correlation.Map(rho => rho, diagonal: 1).ToArray();

    // Given one site, the other two are joined by a Student copula at their partial correlation.
    public override Lanes? Cdf(ReadOnlySpan<ProbabilityLanes> points) =>
        CdfOfThree(points, (site, first, second) =>
        {
            var (a, b) = (_correlation[site, first], _correlation[site, second]);
            var partial =
                Math.FusedMultiplyAdd(-a, b, _correlation[first, second])
                / Math.Sqrt((1 - a) * (1 + a) * (1 - b) * (1 + b));
            return Link.Bind([Gaussian.Inside(partial), df + 1]);
        });

    // When storms are weighted by their profile at the site, W there is distributed as √χ²(ν + 1).
    // At each other site, W is ρ times that value plus its usual normal residual.
    protected override void DrawLogProfile(RandomStream random, int site, Span<Lanes> logProfile)
    {
        factor.Draw(random, logProfile);
        var (atSite, scale) = (
            logProfile[site],
            Math.Sqrt(0.5) * Exp(-0.5 * random.NextLogGamma((df + 1) / 2))
        );
        for (var i = 0; i < logProfile.Length; i++)
        {
            var rho = _correlation[site, i];
            logProfile[i] = df * Log(Max(Fma(atSite, -rho, logProfile[i]) * scale + rho, 0));
        }
    }
}
