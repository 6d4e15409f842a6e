using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Distributions;

/// <summary>
/// A generalized Pareto distribution, with shape ξ and scale σ, fitted to the excesses y over a
/// threshold. The search is over the single variable θ = ξ/σ. With A = mean(ln(1 + θy))/θ, the mean
/// log-likelihood is −ln σ − A/σ − θA.
/// </summary>
internal readonly record struct GeneralizedParetoFit(
    double Shape,
    double Scale,
    double MeanLogLikelihood
)
{
    // The search runs on t = ln(1 + θ·largest y), because at any t every claim is inside the
    // distribution's support. These are the limits of t: the lightest tail and the heaviest.
    private const double Lightest = -7;
    private const double Heaviest = 60;
    private const double NearlyExponential = 1e-4;

    /// <summary>
    /// The maximum-likelihood fit among distributions with no upper end. It has σ = A.
    /// </summary>
    public static GeneralizedParetoFit Unbounded(ClaimSample claims, double threshold) =>
        Search(
            claims,
            threshold,
            Log1p(NearlyExponential * (claims.Largest - threshold) / (claims.Mean - threshold)),
            (_, a) => a
        );

    /// <summary>
    /// The maximum-likelihood fit among distributions whose mean excess equals the observed one, m.
    /// They have σ = m/(1 + θm).
    /// </summary>
    public static GeneralizedParetoFit MatchingMean(ClaimSample claims, double threshold) =>
        Search(claims, threshold, Lightest, (theta, _) =>
            1 / (1 / (claims.Mean - threshold) + theta)
        );

    private static GeneralizedParetoFit Search(
        ClaimSample claims,
        double threshold,
        double lightest,
        Func<double, double, double> scaleFor
    )
    {
        var (mean, largest) = (claims.Mean - threshold, claims.Largest - threshold);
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

        GeneralizedParetoFit At(double t)
        {
            var theta = Expm1(t) / largest;
            var a =
                theta == 0 ? mean : claims.MeanOf((x, _) => Log1p(theta * (x - threshold))) / theta;
            var scale = scaleFor(theta, a);
            return new(theta * scale, scale, -Math.Log(scale) - a / scale - theta * a);
        }
    }
}
