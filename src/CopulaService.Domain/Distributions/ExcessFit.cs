using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Distributions;

/// <summary>
/// A generalized Pareto law fitted to the excesses y over a point, by a search in θ = ξ/σ alone.
/// With A = mean(ln(1 + θy))/θ, the mean log-likelihood is −ln σ − A/σ − θA.
/// </summary>
internal readonly record struct ExcessFit(double Shape, double Scale, double MeanLogLikelihood)
{
    // The search is in t = ln(1 + θ·largest y), where every value keeps every claim inside the
    // law's range.
    private const double Lightest = -7;
    private const double Heaviest = 60;
    private const double NearlyExponential = 1e-4;

    /// <summary>Maximum likelihood, σ = A, among laws with no upper end.</summary>
    public static ExcessFit Unbounded(ClaimSample claims, double start) =>
        Search(
            claims,
            start,
            Log1p(NearlyExponential * (claims.Largest - start) / (claims.Mean - start)),
            (_, a) => a
        );

    /// <summary>
    /// Maximum likelihood among laws with the observed mean excess m, which have σ = m/(1 + θm).
    /// </summary>
    public static ExcessFit KeepingMean(ClaimSample claims, double start) =>
        Search(claims, start, Lightest, (theta, _) => 1 / (1 / (claims.Mean - start) + theta));

    private static ExcessFit Search(
        ClaimSample claims,
        double start,
        double lightest,
        Func<double, double, double> scaleFor
    )
    {
        var (mean, largest) = (claims.Mean - start, claims.Largest - start);
        return At(
            LineMaximiser
                .Maximise(
                    t => At(t).MeanLogLikelihood,
                    lightest,
                    Heaviest,
                    Log1p(0.4 * largest / mean)
                )
                .At
        );

        ExcessFit At(double t)
        {
            var theta = Expm1(t) / largest;
            var a = theta == 0 ? mean : claims.MeanOf((x, _) => Log1p(theta * (x - start))) / theta;
            var scale = scaleFor(theta, a);
            return new(theta * scale, scale, -Math.Log(scale) - a / scale - theta * a);
        }
    }
}
