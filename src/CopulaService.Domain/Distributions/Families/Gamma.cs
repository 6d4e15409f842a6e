using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Distributions.Families;

/// <summary>
/// The density is proportional to x^(a−1)·e^(−x/θ), with shape a and scale θ. The mean is aθ.
/// </summary>
internal sealed class Gamma(double shape, double scale, StandardGamma? standard = null)
    : SmoothDistribution(Definition, shape, scale)
{
    private readonly StandardGamma _standard = standard ?? StandardGamma.Of(shape);

    public static DistributionFamily Definition { get; } =
        new(
            "gamma",
            [
                new("shape", StandardGamma.Shapes, "1 over the squared coefficient of variation."),
                new("scale", DistributionFamily.Scales, "The mean divided by the shape."),
            ],
            parts => new Gamma(parts[0], parts[1]),
            Estimate
        );

    public override double Mean => shape * scale;

    internal override Lanes Quantile(ProbabilityLanes u) => scale * _standard.Quantile(u);

    internal override Distribution Scaled(double factor) =>
        new Gamma(shape, scale * factor, _standard);

    protected override ProbabilityLanes Cdf(Lanes x) => _standard.Cdf(x / scale);

    // With t = x/θ: E[X; X > x] = aθ·Q(a + 1, t), and a·Q(a + 1, t) = a·Q(a, t) + tᵃe⁻ᵗ/Γ(a).
    protected override double StopLoss(double x)
    {
        var (_, upper, density) = _standard.Tails.At(Math.Log(x / Mean));
        return (Mean - x) * upper + scale * density;
    }

    protected override double LimitedExpectedValue(double x) =>
        Mean * new IncompleteGamma(shape + 1).At(Math.Log(x / (Mean + scale))).Lower
        + x * _standard.Tails.At(Math.Log(x / Mean)).Upper;

    // With θ = mean/a and s = ln(mean) − mean(ln x), the mean log-likelihood is
    // ln(aᵃe⁻ᵃ/Γ(a)) − a·s − mean(ln x).
    private static (Distribution, double) Estimate(ClaimSample claims)
    {
        var gap = Math.Log(claims.Mean) - claims.MeanLog;
        var (logShape, height) = LineMaximiser.Maximise(
            t => IncompleteGamma.LogPeak(Math.Exp(t)) - Math.Exp(t) * gap,
            Math.Log(StandardGamma.Shapes.Lower),
            Math.Log(StandardGamma.Shapes.Upper),
            Math.Log(0.6 / Math.Abs(gap))
        );
        return (
            new Gamma(Math.Exp(logShape), claims.Mean / Math.Exp(logShape)),
            height - claims.MeanLog
        );
    }
}
