using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Distributions.Families;

/// <summary>
/// ln X is normal with mean μ and standard deviation σ. The mean is e^(μ + σ²/2).
/// </summary>
internal sealed class Lognormal(double mu, double sigma) : SmoothDistribution(Definition, mu, sigma)
{
    public static DistributionFamily Definition { get; } =
        new(
            "lognormal",
            [
                new("mu", new(-115, 115), "The mean of the logarithm."),
                new("sigma", new(1e-6, 10), "The standard deviation of the logarithm."),
            ],
            parts => new Lognormal(parts[0], parts[1]),
            Estimate
        );

    public override double Mean => Math.Exp(mu + sigma * sigma / 2);

    internal override Lanes Quantile(ProbabilityLanes u) =>
        Exp(Fma(StandardNormal.Quantile(u), sigma, mu));

    internal override Distribution Scaled(double factor) =>
        new Lognormal(mu + Math.Log(factor), sigma);

    protected override ProbabilityLanes Cdf(Lanes x) => StandardNormal.Cdf(Score(x));

    // E[X; X > x] = mean·P(Z > z − σ).
    protected override double StopLoss(double x)
    {
        var z = Score(Splat(x)).First();
        return Mean * StandardNormal.Survival(z - sigma) - x * StandardNormal.Survival(z);
    }

    protected override double LimitedExpectedValue(double x)
    {
        var z = Score(Splat(x)).First();
        return Mean * StandardNormal.Survival(sigma - z) + x * StandardNormal.Survival(z);
    }

    private Lanes Score(Lanes x) => (Log(Max(x, 0)) - mu) / sigma;

    private static (Distribution, double) Estimate(ClaimSample claims) =>
        (
            new Lognormal(claims.MeanLog, claims.LogDeviation),
            Normal.MaxLogLikelihood(claims.LogDeviation) - claims.MeanLog
        );
}
