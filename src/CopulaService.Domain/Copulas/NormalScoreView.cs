using CopulaService.Domain.Copulas.Archimedean;
using CopulaService.Domain.Copulas.Families;
using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Copulas;

/// <summary>
/// A pair copula with standard normal margins, which is how it is drawn. On the unit square its
/// density is unbounded in the corners, and the tails are too small to see.
/// </summary>
internal static class NormalScoreView
{
    /// <summary>No rank of a real sample has a score as far from 0 as this.</summary>
    public const double Edge = 8;

    private const int StepsInUnit = 10;

    /// <summary>The log-density at [i, j], for xs[i] and ys[j]. It is −∞ in a zero set.</summary>
    public static double[,] LogDensities(PairCopula copula, double[] xs, double[] ys)
    {
        var (kernel, result) = (copula.Kernel, new double[xs.Length, ys.Length]);
        var seconds = Array.ConvertAll(Pack(ys, 0), y => kernel.Second(StandardNormal.Cdf(y)));
        foreach (var (i, x) in xs.Index())
        {
            var first = kernel.First(StandardNormal.Cdf(x));
            var row = Array.ConvertAll(seconds, second => kernel.LogDensity(first, second));
            foreach (var (j, y) in ys.Index())
            {
                result[i, j] =
                    row.Scalars()[j] - (x * x + y * y) / 2 - 2 * StandardNormal.LogRootTwoPi;
            }
        }

        return result;
    }

    /// <summary>
    /// The outline of the region that the copula rules out, or nothing if it has none. The points
    /// follow the zero curve, φ(u) + φ(v) = φ(0), and close at the <see cref="Edge"/>.
    /// </summary>
    public static (double X, double Y)[] ZeroSet(PairCopula copula)
    {
        if (copula is not { Definition: PowerDivergence, Values: [> -1 and var lambda] })
        {
            return [];
        }

        // The generator is scaled so that φ(0) = 1. The curve is symmetric about φ(u) = ½.
        var generator = new PowerDivergenceGenerator(lambda);
        var middle = Score(Splat(Math.Log(0.5)));
        var half = Enumerable
            .Range(0, (int)((Edge - middle) * StepsInUnit) + 1)
            .Select(step => middle + (double)step / StepsInUnit)
            .Select(x =>
                (X: x, Y: Score(Log1mExp(generator.At(StandardNormal.LogCdf(Splat(x))).LogValue)))
            )
            .ToList();
        var (flipX, flipY) = (
            copula.Rotation is 90 or 180 ? -1 : 1,
            copula.Rotation is 180 or 270 ? -1 : 1
        );
        return
        [
            .. half.Select(point => (X: point.Y, Y: point.X))
                .Reverse()
                .Concat(half)
                .Append((X: -Edge, Y: -Edge))
                .Select(point => (flipX * point.X, flipY * point.Y)),
        ];

        // The normal score of the rank at which ln φ has this value.
        double Score(Lanes logValue) =>
            Math.Clamp(
                StandardNormal.Quantile(ProbabilityLanes.OfLog(generator.Inverse(logValue)).First),
                -Edge,
                Edge
            );
    }
}
