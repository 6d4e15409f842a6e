namespace CopulaService.Domain.Distributions.Families;

/// <summary>
/// P(X > x) = (1 + shape·(x − location)/scale)^(−1/shape) above the location. A shape of 0 gives
/// the exponential distribution. A negative shape gives an upper end at location − scale/shape. The
/// mean is finite if the shape is below 1.
/// </summary>
internal sealed class GeneralizedPareto(double shape, double scale, double location)
    : ParetoTypeDistribution(Definition, [shape, scale, location], shape, scale, location)
{
    public static DistributionFamily Definition { get; } =
        new(
            "generalized-pareto",
            [
                new("shape", Shapes, "The extreme-value index: larger is heavier."),
                new(
                    "scale",
                    DistributionFamily.Scales,
                    "The mean excess over the location, times (1 − shape)."
                ),
                new("location", DistributionFamily.Amounts, "The smallest amount."),
            ],
            parts => new GeneralizedPareto(parts[0], parts[1], parts[2]),
            Estimate
        );

    public static Bounds Shapes => new(-100, 100);

    internal override Distribution Scaled(double factor) =>
        new GeneralizedPareto(TailIndex, Scale * factor, Location * factor);

    private static (Distribution, double) Estimate(ClaimSample claims)
    {
        var fit = GeneralizedParetoFit.Unbounded(claims, claims.Smallest);
        return (
            new GeneralizedPareto(fit.Shape, fit.Scale, claims.Smallest),
            fit.MeanLogLikelihood
        );
    }
}
