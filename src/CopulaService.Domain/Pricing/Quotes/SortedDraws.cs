using CopulaService.Domain.Numerics;
using CopulaService.Domain.Pricing.Sampling;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Pricing.Quotes;

/// <summary>
/// One peril's draws at a set of points, sorted with the largest loss first. The draws with a claim
/// therefore come first, and a quote reads only those.
/// </summary>
internal sealed class SortedDraws
{
    public SortedDraws(Probability[] byPoint)
    {
        Depths = Pack(
            RadixSort.Sorted(
                Array.ConvertAll(byPoint, u => TailStrata.Depth(u.Complement)),
                out var order
            ),
            1
        );
        Points = Array.ConvertAll(order, point => checked((ushort)point));
    }

    /// <summary>Each draw's depth a, where 1 − U = a⁴.</summary>
    public Lanes[] Depths { get; }

    /// <summary>The point to which each draw belongs.</summary>
    public ushort[] Points { get; }
}
