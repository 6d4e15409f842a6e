namespace CopulaService.Domain.Distributions.Families;

/// <summary>
/// Pareto's type II: P(X > x) = (1 + x/scale)^−shape above zero. The mean is finite for a shape
/// above 1.
/// </summary>
internal sealed class Lomax(double shape, double scale)
    : ParetoTypeDistribution(Definition, [shape, scale], 1 / shape, scale / shape, 0)
{
    public static DistributionFamily Definition { get; } =
        new(
            "lomax",
            [
                new("shape", Exponents, "The tail's exponent: smaller is heavier."),
                new("scale", DistributionFamily.Scales, "The mean times (shape − 1)."),
            ],
            parts => new Lomax(parts[0], parts[1]),
            Estimate
        );

    internal override Distribution Scaled(double factor) => new Lomax(shape, scale * factor);

    private static (Distribution, double) Estimate(ClaimSample claims)
    {
        var fit = GeneralizedParetoFit.Unbounded(claims, 0);
        return (new Lomax(1 / fit.Shape, fit.Scale / fit.Shape), fit.MeanLogLikelihood);
    }
}
