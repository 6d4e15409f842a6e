using CopulaService.Domain.Copulas.Families;
using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Copulas.Joint;

/// <summary>C = Πuᵢ.</summary>
internal sealed class ProductCopula(int dimension) : JointCopula(dimension)
{
    public override bool IsRadiallySymmetric => true;

    public override void Draw(RandomStream random, Span<ProbabilityLanes> points) =>
        random.Fill(points);

    public override Lanes? Cdf(ReadOnlySpan<ProbabilityLanes> points)
    {
        var product = Lanes.One;
        foreach (var u in points)
        {
            product *= u.Value;
        }

        return product;
    }

    public override Lanes? LogDensity(ReadOnlySpan<ProbabilityLanes> points) => Lanes.Zero;

    public override PairKernel Margin(int first, int second) => Independence.Kernel;
}
