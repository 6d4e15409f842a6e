using System.Numerics;
using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Copulas.Joint;

/// <summary>The rotation by 180: the copula of 1 − U.</summary>
internal sealed class SurvivalCopula(JointCopula original) : JointCopula(original.Dimension)
{
    public override bool IsReflected => true;

    public override double DrawSeconds => original.DrawSeconds;

    public override double PointSeconds =>
        original.PointSeconds * (Dimension > MaxInclusionExclusion ? 1 : 1 << Dimension);

    public override PairKernel Margin(int first, int second) => original.Margin(first, second);

    public override void Draw(RandomStream random, Span<ProbabilityLanes> points)
    {
        original.Draw(random, points);
        foreach (ref var point in points)
        {
            point = point.Flipped;
        }
    }

    /// <summary>
    /// P(U > 1 − u), by inclusion and exclusion. Each term is the probability that one set of the
    /// variables has Uᵢ ≤ 1 − uᵢ.
    /// </summary>
    public override Lanes? Cdf(ReadOnlySpan<ProbabilityLanes> points)
    {
        if (Dimension > MaxInclusionExclusion)
        {
            return null;
        }

        Span<ProbabilityLanes> corner = stackalloc ProbabilityLanes[Dimension];
        var sum = Lanes.One;
        for (var set = 1u; set < 1 << Dimension; set++)
        {
            for (var i = 0; i < corner.Length; i++)
            {
                corner[i] = (set >> i & 1) == 1 ? points[i].Flipped : Probability.One;
            }

            if (original.Cdf(corner) is not { } term)
            {
                return null;
            }

            sum += BitOperations.PopCount(set) % 2 == 0 ? term : -term;
        }

        return sum;
    }

    public override Lanes? LogDensity(ReadOnlySpan<ProbabilityLanes> points) =>
        original.LogDensity(Array.ConvertAll(points.ToArray(), u => u.Flipped));
}
