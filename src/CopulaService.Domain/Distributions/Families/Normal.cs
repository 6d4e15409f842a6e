using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Distributions.Families;

/// <summary>
/// The normal distribution. It is the only family that can be negative, and a
/// <see cref="Marginal"/> counts a negative draw as no loss.
/// </summary>
internal sealed class Normal(double mean, double deviation)
    : SmoothDistribution(Definition, mean, deviation)
{
    public static DistributionFamily Definition { get; } =
        new(
            "normal",
            [
                new(
                    "mean",
                    new(-DistributionFamily.Scales.Upper, DistributionFamily.Scales.Upper),
                    "The mean."
                ),
                new("standardDeviation", DistributionFamily.Scales, "The standard deviation."),
            ],
            parts => new Normal(parts[0], parts[1]),
            Estimate
        );

    public override double Mean => mean;

    /// <summary>
    /// The mean log-density of a sample under the normal distribution that shares its mean and
    /// standard deviation.
    /// </summary>
    public static double MaxLogLikelihood(double deviation) =>
        -Math.Log(deviation) - StandardNormal.LogRootTwoPi - 0.5;

    internal override Lanes Quantile(ProbabilityLanes u) =>
        Fma(StandardNormal.Quantile(u), deviation, mean);

    internal override double Shortfall(double x) => Overshoot(mean - x);

    internal override Distribution Scaled(double factor) =>
        new Normal(mean * factor, deviation * factor);

    protected override ProbabilityLanes Cdf(Lanes x) => StandardNormal.Cdf((x - mean) / deviation);

    protected override double StopLoss(double x) => Overshoot(x - mean);

    // E[max(σZ − distance, 0)] = σφ(z) − distance·P(Z > z), with z = distance/σ.
    private double Overshoot(double distance)
    {
        var z = distance / deviation;
        return Math.Max(
            deviation * StandardNormal.Density(Splat(z)).First()
                - distance * StandardNormal.Survival(z),
            0
        );
    }

    private static (Distribution, double) Estimate(ClaimSample claims) =>
        (new Normal(claims.Mean, claims.Deviation), MaxLogLikelihood(claims.Deviation));
}
