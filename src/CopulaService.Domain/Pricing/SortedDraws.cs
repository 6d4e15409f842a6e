using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Pricing;

/// <summary>One peril's uniforms at a set of points, largest first, so that a quote reads only those at which it claims.</summary>
internal sealed class SortedDraws
{
    public SortedDraws(Probability[] byPoint)
    {
        RadixSort.Sorted(Array.ConvertAll(byPoint, u => u.Complement), out var order);
        Points = Array.ConvertAll(order, point => checked((ushort)point));
        Uniforms = ProbabilityLanes.Allocate(order.Length);
        Array.ConvertAll(order, point => byPoint[point]).CopyTo(Uniforms.Scalars());
    }

    public ProbabilityLanes[] Uniforms { get; }

    /// <summary>The point to which each uniform belongs.</summary>
    public ushort[] Points { get; }
}
