using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Distributions.Fitting;

/// <summary>
/// The claims above a threshold, and the generalized Pareto distribution that suits them best. It
/// shows how heavy the tail is, whatever the smaller claims do.
/// </summary>
internal sealed class LargestClaims
{
    /// <summary>The fewest different amounts that a tail is fitted to.</summary>
    public const int FewestAmounts = 30;

    private const double UsualShare = 0.1;
    private const double MostShare = 0.3;
    private const double ScoreOf95 = 1.96;

    // The 99.5% point of χ² with one degree of freedom.
    private const double MostDevianceToHoldBack = 7.9;

    private readonly GeneralizedParetoFit _best;

    private LargestClaims(ClaimSample claims, double threshold)
    {
        (Claims, Threshold) = (claims, threshold);
        _best = GeneralizedParetoFit.Of(claims, threshold);
    }

    public ClaimSample Claims { get; }

    /// <summary>The largest claim that is not one of them.</summary>
    public double Threshold { get; }

    public TailIndexEstimate Index =>
        new(_best.Shape, ShapeAt(-ScoreOf95), ShapeAt(ScoreOf95), Threshold, Claims.Count);

    /// <summary>
    /// The tail to price with. It is held back to a finite mean, unless the claims reject that.
    /// </summary>
    public GeneralizedParetoFit Tail =>
        GeneralizedParetoFit.WithFiniteMean(Claims, Threshold) is var held
        && DevianceOf(held.MeanLogLikelihood) <= MostDevianceToHoldBack
            ? held
            : _best;

    /// <summary>The largest tenth of ascending claims, or up to three tenths of a few.</summary>
    public static LargestClaims? Of(double[] sorted, SeverityChoice choice) =>
        Above(
            sorted,
            1 - Math.Clamp((double)FewestAmounts / sorted.Length, UsualShare, MostShare),
            choice
        );

    /// <summary>
    /// The ascending claims above a quantile; null if they have too few different amounts.
    /// </summary>
    public static LargestClaims? Above(double[] sorted, double level, SeverityChoice choice)
    {
        var threshold = sorted[OrderStatistics.Rank(sorted.Length, level) - 1];
        var above = sorted.AsSpan(sorted.AsSpan().LastIndexOf(threshold) + 1);
        var fewest = choice.AmountsNeeded(FewestAmounts);
        return !above.IsEmpty && new ClaimSample(above) is var tail && tail.Amounts.Length >= fewest
            ? new(tail, threshold)
            : null;
    }

    /// <summary>
    /// Twice the log-likelihood that a smooth severity loses on these claims, against the best
    /// tail. Its density is taken from a small step in its survival function.
    /// </summary>
    public double Deviance(Distribution severity)
    {
        var step = 1e-5 * _best.Scale;
        var logDensity = Claims.MeanOf(
            (x, _) => Log(Max(severity.Survival(x) - severity.Survival(x + step), 1e-300))
        );
        return DevianceOf(logDensity - Math.Log(step * severity.Cdf(Threshold).Complement));
    }

    private double DevianceOf(double meanLogLikelihood) =>
        2 * Claims.Count * (_best.MeanLogLikelihood - meanLogLikelihood);

    // The shape ξ, so many standard errors from its estimate. From k claims the estimate is about
    // 3/k too low, and its error is (1 + ξ)/√k, so that of ln(1 + ξ) is 1/√k. The theory ends at
    // ξ = −½, and a lighter tail is given the error that holds there.
    private double ShapeAt(double score)
    {
        var centre = _best.Shape + 3.0 / Claims.Count;
        return centre + Math.Max(1 + centre, 0.5) * Expm1(score / Math.Sqrt(Claims.Count));
    }
}
