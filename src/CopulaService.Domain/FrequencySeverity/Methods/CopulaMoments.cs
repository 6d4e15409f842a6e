using CopulaService.Domain.Copulas;
using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.FrequencySeverity.Methods;

/// <summary>
/// The moments of the severity Y = Gₙ⁻¹(V) and the count N = F⁻¹(U), where (U, V) follows a copula.
/// F is the count's cdf given a claim, and Gₙ is the cdf of the <see cref="SeverityShape"/> for n
/// claims.
/// </summary>
internal sealed class CopulaMoments(RotatedKernel kernel, ClaimCounts counts, SeverityNodes nodes)
{
    private readonly Coordinate[] _severities = Array.ConvertAll(
        SeverityNodes.Levels,
        kernel.Second
    );

    /// <summary>F(0), F(1), …, each with both tails accurate.</summary>
    public static Probability[] Cdf(double[] probabilities)
    {
        var above = new double[probabilities.Length + 1];
        for (var n = probabilities.Length - 1; n >= 0; n--)
        {
            above[n] = above[n + 1] + probabilities[n];
        }

        var below = 0.0;
        return
        [
            .. above.Select(
                (rest, n) => Probability.Of(below += n > 0 ? probabilities[n - 1] : 0, rest)
            ),
        ];
    }

    /// <summary>E[Y], E[N·Y]/E[N], and E[N(Y/E[Y] − 1)²].</summary>
    public (double Mean, double CountWeightedMean, double Dispersion) Of(double expectedCount)
    {
        var probabilities = counts.ZeroTruncated(expectedCount);
        var cdf = Cdf(probabilities);
        Span<ProbabilityLanes> below = stackalloc ProbabilityLanes[_severities.Length];
        below.Fill(Probability.Zero);
        Lanes mean = default,
            weighted = default,
            squares = default;
        var meanCount = 0.0;
        for (var n = 1; n <= probabilities.Length && cdf[n - 1].Complement > 1e-13; n++)
        {
            meanCount += n * probabilities[n - 1];
            if (cdf[n].Value < 1e-13)
            {
                continue;
            }

            var (count, quantiles) = (kernel.First(cdf[n]), nodes.Of(n));
            for (var i = 0; i < below.Length; i++)
            {
                var through = kernel.H2(count, _severities[i]);
                var term = (through - below[i]) * SeverityNodes.Weights[i] * quantiles[i];
                (mean, weighted, squares, below[i]) = (
                    mean + term,
                    Fma(term, n, weighted),
                    Fma(term * n, quantiles[i], squares),
                    through
                );
            }
        }

        var (first, second) = (mean.Total(), weighted.Total());
        return (
            first,
            second / meanCount,
            squares.Total() / (first * first) - 2 * second / first + meanCount
        );
    }

    /// <summary>E[Y | N = count], given the count's interval of U.</summary>
    public double MeanGiven(int count, Probability lower, Probability upper)
    {
        Lanes sum = default,
            mass = default;
        for (var i = 0; i < _severities.Length; i++)
        {
            var weight =
                (
                    kernel.H2(kernel.First(upper), _severities[i])
                    - kernel.H2(kernel.First(lower), _severities[i])
                ) * SeverityNodes.Weights[i];
            (sum, mass) = (Fma(weight, nodes.Of(count)[i], sum), mass + weight);
        }

        return sum.Total() / mass.Total();
    }
}
