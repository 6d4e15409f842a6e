namespace CopulaService.Domain.FrequencySeverity.Methods;

/// <summary>
/// The exponentially tilted (Esscher) distribution of the count, whose probabilities are
/// proportional to p(n)·e^(γn). It stays in the same family, with mean μe^γ/(1 − αμ(e^γ − 1)), so
/// no sum over n is needed.
/// </summary>
internal readonly struct TiltedCounts
{
    private readonly double _gamma;
    private readonly double _logDivisor;

    public TiltedCounts(ClaimCounts counts, double mean, double gamma)
    {
        var tiltedMean = mean * Math.Exp(gamma) / (1 - counts.Dispersion * mean * Expm1(gamma));
        var (logNone, tiltedLogNone) = (
            counts.LogProbabilityOfZero(mean),
            counts.LogProbabilityOfZero(tiltedMean)
        );
        var (claim, tiltedClaim) = (-Expm1(logNone), -Expm1(tiltedLogNone));
        ZeroTruncatedMean = tiltedMean / tiltedClaim;

        // E[e^(γN) | N > 0] is the odds of a claim under the tilted distribution, divided by the
        // odds under the policy's own.
        (_gamma, _logDivisor) = (gamma, Math.Log(tiltedClaim / claim) + logNone - tiltedLogNone);
    }

    public double ZeroTruncatedMean { get; }

    /// <summary>
    /// The largest mean that can be tilted. A negative binomial's E[e^(γN)] is infinite from
    /// αμ(e^γ − 1) = 1, and this stops 1% short.
    /// </summary>
    public static double LargestMean(ClaimCounts counts, double gamma) =>
        gamma > 0
            ? Math.Min(counts.Means.Upper, 0.99 / (counts.Dispersion * Expm1(gamma)))
            : counts.Means.Upper;

    /// <summary>The logarithm of e^(γn)/E[e^(γN) | N > 0].</summary>
    public double LogWeight(int count) => _gamma * count - _logDivisor;
}
