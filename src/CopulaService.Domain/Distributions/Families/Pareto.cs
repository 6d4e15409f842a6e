namespace CopulaService.Domain.Distributions.Families;

/// <summary>
/// Pareto's type I: P(X > x) = (scale/x)^shape above the scale. The mean is finite for a shape
/// above 1.
/// </summary>
internal sealed class Pareto(double shape, double scale)
    : ParetoTypeDistribution(Definition, [shape, scale], 1 / shape, scale / shape, scale)
{
    public static DistributionFamily Definition { get; } =
        new(
            "pareto",
            [
                new("shape", Exponents, "The tail's exponent: smaller is heavier."),
                new("scale", DistributionFamily.Scales, "The smallest amount."),
            ],
            parts => new Pareto(parts[0], parts[1]),
            Estimate
        );

    internal override Distribution Scaled(double factor) => new Pareto(shape, Location * factor);

    // The scale is the smallest claim, and 1/shape is the mean of ln(x/scale).
    private static (Distribution, double) Estimate(ClaimSample claims)
    {
        var index = claims.MeanLog - Math.Log(claims.Smallest);
        return (new Pareto(1 / index, claims.Smallest), -Math.Log(index) - claims.MeanLog - 1);
    }
}
