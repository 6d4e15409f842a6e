using CopulaService.Domain.Numerics;
using MathNet.Numerics.RootFinding;

namespace CopulaService.Domain.FrequencySeverity;

internal static class ProfileLikelihood
{
    /// <summary>
    /// The maximum-likelihood estimate, with a standard error from the curvature there. Its 95%
    /// interval holds the values whose log-likelihood is within 1.92 of the maximum.
    /// </summary>
    public static ParameterEstimate Of(
        Func<double, double> logLikelihood,
        Bounds bounds,
        double start = 0
    )
    {
        var (best, peak) = LineMaximiser.Maximise(logLikelihood, bounds.Lower, bounds.Upper, start);
        var step = 1e-3 * (bounds.Upper - bounds.Lower);
        var centre = Math.Clamp(best, bounds.Lower + step, bounds.Upper - step);
        var information =
            (
                2 * logLikelihood(centre)
                - logLikelihood(centre - step)
                - logLikelihood(centre + step)
            ) / (step * step);
        return new(
            best,
            information > 0 && double.IsFinite(information) ? 1 / Math.Sqrt(information) : null,
            [End(bounds.Lower), End(bounds.Upper)]
        );

        // The square root of the deviance is nearly linear in x, so the root finder needs few
        // steps.
        double Excess(double x) =>
            Math.Sqrt(Math.Clamp(2 * (peak - logLikelihood(x)), 0, 1e12))
            - ParameterEstimate.NormalQuantile;

        double End(double bound) =>
            Excess(bound) > 0
            && Brent.TryFindRoot(
                Excess,
                Math.Min(best, bound),
                Math.Max(best, bound),
                1e-6,
                100,
                out var end
            )
                ? end
                : bound;
    }
}
