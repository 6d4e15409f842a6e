using MathNet.Numerics;

namespace CopulaService.Domain.FrequencySeverity;

/// <summary>
/// A policy's number of claims given its mean μ: negative binomial with variance μ + αμ², or
/// Poisson, which is α = 0.
/// </summary>
internal sealed class ClaimCounts
{
    public const int MostClaims = 10_000;

    private const string Poisson = "poisson";
    private const string NegativeBinomial = "negative-binomial";

    public ClaimCounts(string family, double? dispersion) =>
        (Family, Dispersion) = (
            family,
            (family, dispersion) switch
            {
                (Poisson, null) => 0,
                (Poisson, _) => throw ProblemException.Impossible(
                    "unknown-parameter",
                    "dispersion",
                    $"A Poisson count has none. Choose {NegativeBinomial}."
                ),
                (NegativeBinomial, { } alpha) => new Bounds(1e-6, 100).Require(alpha, "dispersion"),
                (NegativeBinomial, _) => throw ProblemException.Malformed(
                    "missing-field",
                    "dispersion",
                    "Give your count model's dispersion, for which variance = mean + dispersion × "
                        + "mean²."
                ),
                _ => throw ProblemException.Impossible(
                    "unknown-family",
                    "family",
                    $"'{family}' is not a count. Choose {Poisson} or {NegativeBinomial}."
                ),
            }
        );

    public string Family { get; }

    public double Dispersion { get; }

    /// <summary>
    /// The range of means for which the count is almost sure to stay within
    /// <see cref="MostClaims"/>.
    /// </summary>
    public Bounds Means => new(1e-12, Math.Floor(Math.Min(1000, 200 / Dispersion)));

    /// <summary>ln P(N = 0).</summary>
    public double LogProbabilityOfZero(double mean) =>
        Dispersion == 0 ? -mean : -Log1p(Dispersion * mean) / Dispersion;

    public double LogProbability(double mean, int count)
    {
        var (alpha, spread) = (Dispersion, Log1p(Dispersion * mean));
        var logNone = LogProbabilityOfZero(mean);
        var logRising = Enumerable
            .Range(0, alpha == 0 ? 0 : count)
            .Sum(k => Math.Log(1 + alpha * k));
        return count == 0
            ? logNone
            : logNone
                + logRising
                + count * (Math.Log(mean) - spread)
                - SpecialFunctions.FactorialLn(count);
    }

    /// <summary>
    /// The zero-truncated probabilities, P(N = n | N > 0), at index n − 1. The array ends where
    /// they become negligible.
    /// </summary>
    public double[] ZeroTruncated(double mean)
    {
        var step = mean / (1 + Dispersion * mean);
        List<double> terms = new(16) { 1 };
        var sum = 1.0;
        for (var n = 1; n < MostClaims && (n < mean || n * terms[^1] > 1e-16 * sum); n++)
        {
            terms.Add(terms[^1] * step * (1 + Dispersion * n) / (n + 1));
            sum += terms[^1];
            if (sum > 1e200)
            {
                (terms, sum) = (terms.ConvertAll(term => term * 1e-200), sum * 1e-200);
            }
        }

        var probabilities = terms.ToArray();
        foreach (ref var probability in probabilities.AsSpan())
        {
            probability /= sum;
        }

        return probabilities;
    }
}
