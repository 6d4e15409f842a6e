using CopulaService.Domain.Numerics;
using MathNet.Numerics;

namespace CopulaService.Domain.Distributions.Families;

/// <summary>P(X > x) = exp(−(x/λ)ᵏ), with shape k and scale λ. The mean is λ·Γ(1 + 1/k).</summary>
internal sealed class Weibull(double shape, double scale)
    : SmoothDistribution(Definition, shape, scale)
{
    public static DistributionFamily Definition { get; } =
        new(
            "weibull",
            [
                new("shape", Shapes, "Below 1 the tail is heavier than an exponential's."),
                new("scale", DistributionFamily.Scales, "The amount that 36.8% of claims exceed."),
            ],
            parts => new Weibull(parts[0], parts[1]),
            Estimate
        );

    public override double Mean => scale * SpecialFunctions.Gamma(1 + 1 / shape);

    private static Bounds Shapes => new(0.05, 1000);

    internal override Lanes Quantile(ProbabilityLanes u) =>
        scale * Exp(Log(-u.LogComplement) * (1 / shape));

    internal override Distribution Scaled(double factor) => new Weibull(shape, scale * factor);

    protected override ProbabilityLanes Cdf(Lanes x) =>
        ProbabilityLanes.OfLog(-Exp(LogHazard(x))).Flipped;

    protected override double StopLoss(double x) => Mean * SharesOfMean(x).Upper;

    protected override double LimitedExpectedValue(double x) => Mean * SharesOfMean(x).Lower;

    // Substituting t = (x/λ)ᵏ turns the integral of P(X > x) into an incomplete gamma function of
    // shape 1/k.
    private (double Lower, double Upper, double Density) SharesOfMean(double x) =>
        new IncompleteGamma(1 / shape).At(LogHazard(Splat(x)).First() + Math.Log(shape));

    private Lanes LogHazard(Lanes x) => shape * Log(Max(x, 0) / scale);

    // For a given k, the best scale has λᵏ = mean(xᵏ). The powers are taken of x/largest, so that
    // none overflows. The search starts at the k for which π/(k√6), the standard deviation of ln X,
    // matches the sample's.
    private static (Distribution, double) Estimate(ClaimSample claims)
    {
        var top = Math.Log(claims.Largest);
        var (logShape, height) = LineMaximiser.Maximise(
            t => t + Math.Exp(t) * (claims.MeanLog - LogScale(Math.Exp(t))),
            Math.Log(Shapes.Lower),
            Math.Log(Shapes.Upper),
            Math.Log(Math.PI / Math.Sqrt(6) / claims.LogDeviation)
        );
        return (
            new Weibull(Math.Exp(logShape), Math.Exp(LogScale(Math.Exp(logShape)))),
            height - claims.MeanLog - 1
        );

        double LogScale(double k) =>
            top + Math.Log(claims.MeanOf((_, log) => Exp(k * (log - top)))) / k;
    }
}
