using MathNet.Numerics;

namespace CopulaService.Domain.Numerics;

/// <summary>Draws random counts exactly, and stays fast when their mean is large.</summary>
internal static class CountVariates
{
    /// <summary>
    /// Draws a Poisson count: by inversion if the mean is small, and otherwise by Hörmann's
    /// transformed rejection (1993).
    /// </summary>
    public static double NextPoisson(this RandomStream random, double mean)
    {
        if (mean < 10)
        {
            var (count, term) = (0, Math.Exp(-mean));
            for (var rest = random.NextUniform() - term; rest > 0 && term > 1e-18; rest -= term)
            {
                term *= mean / ++count;
            }

            return count;
        }

        var b = 0.931 + 2.53 * Math.Sqrt(mean);
        var (a, squeeze) = (0.02483 * b - 0.059, 0.9277 - 3.6224 / (b - 2));
        while (true)
        {
            var (u, v) = (random.NextUniform() - 0.5, random.NextUniform());
            var edge = 0.5 - Math.Abs(u);
            var count = Math.Floor((2 * a / edge + b) * u + mean + 0.43);
            if (edge >= 0.07 && v <= squeeze)
            {
                return count;
            }

            if (
                count >= 0
                && Math.Log(v * (1.1239 + 1.1328 / (b - 3.4)) / (a / (edge * edge) + b))
                    <= count * Math.Log(mean) - mean - SpecialFunctions.GammaLn(count + 1)
            )
            {
                return count;
            }
        }
    }

    /// <summary>
    /// Draws a binomial count, which is how many of n uniforms fall below the probability. The
    /// median of those uniforms has a beta distribution. Drawing it decides all the trials on one
    /// side of it, so each step halves the trials that are left (Knuth, section 3.4.1).
    /// </summary>
    public static double NextBinomial(this RandomStream random, double trials, double probability)
    {
        var count = 0.0;
        while (trials > 64)
        {
            var rank = Math.Floor(trials / 2) + 1;
            var middle =
                1
                / (
                    1
                    + Math.Exp(
                        random.NextLogGamma(trials + 1 - rank).First()
                            - random.NextLogGamma(rank).First()
                    )
                );
            (count, trials, probability) =
                middle >= probability
                    ? (count, rank - 1, probability / middle)
                    : (count + rank, trials - rank, (probability - middle) / (1 - middle));
        }

        for (; trials > 0; trials--)
        {
            count += random.NextUniform() < probability ? 1 : 0;
        }

        return count;
    }
}
