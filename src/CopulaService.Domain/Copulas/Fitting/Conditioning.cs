using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Copulas.Fitting;

/// <summary>One variable of a pair given the other, at both ends of its interval: what the next tree of a vine sees.</summary>
internal static class Conditioning
{
    public static IntervalColumn SecondGivenFirst(this PairSample sample, RotatedKernel kernel, Work work) =>
        Condition(sample, kernel, group => (group.First, group.Second), work);

    public static IntervalColumn FirstGivenSecond(this PairSample sample, RotatedKernel kernel, Work work) =>
        Condition(sample, kernel.Transposed, group => (group.Second, group.First), work);

    private static IntervalColumn Condition(
        PairSample sample, RotatedKernel kernel, Func<CellGroup, (CellSide Given, CellSide Other)> sides, Work work)
    {
        var lower = new Probability[sample.CellCount];
        var upper = new Probability[sample.Groups.Max(group => sides(group).Other.IsPoint ? 0 : group.Start + group.Count)];
        work.For(sample.Blocks.Count, index =>
        {
            var block = sample.Blocks[index];
            var group = sample.Groups[block.Group];
            var (given, other) = sides(group);
            Span<ProbabilityLanes> ends = stackalloc ProbabilityLanes[2];
            for (var i = block.From; i < block.To; i++)
            {
                ends[0] = Conditional(kernel, given, i, other.Lower[i]);
                ends[1] = other.IsPoint ? ends[0] : Conditional(kernel, given, i, other.Upper[i]);
                var (cell, lanes) = (group.Start + i * Width, Math.Min(Width, group.Count - i * Width));
                ends.Scalars()[..lanes].CopyTo(lower.AsSpan(cell));
                if (cell < upper.Length)
                {
                    ends.Scalars().Slice(Width, lanes).CopyTo(upper.AsSpan(cell));
                }
            }
        });
        return new(sample.Cells, lower, upper);
    }

    // P(V ≤ v | U in the given side): an h-function at a point, or else a difference of cdfs over the width.
    private static ProbabilityLanes Conditional(RotatedKernel kernel, CellSide given, int i, ProbabilityLanes v)
    {
        var second = kernel.Second(v);
        if (given.IsPoint)
        {
            return kernel.H1(kernel.First(given.Lower[i]), second);
        }

        var width = given.Upper[i] - given.Lower[i];
        var mass = kernel.Cdf(kernel.First(given.Upper[i]), second) - kernel.Cdf(kernel.First(given.Lower[i]), second);
        var result = ProbabilityLanes.Choose(v.IsEnd, v, ProbabilityLanes.Of(mass / width));
        var lostToRounding = ~v.IsEnd & (Min(mass, width - mass) < SmallMass.Threshold);
        if (!Any(lostToRounding))
        {
            return result;
        }

        // Where the given interval is itself tiny, the cdfs cannot even tell which side of v is the smaller.
        var ends = (given.Lower[i], given.Upper[i]);
        var below = SmallMass.Of(kernel, ends, (Probability.Zero, v), lostToRounding & (mass < SmallMass.Threshold));
        var above = SmallMass.Of(kernel, ends, (v, Probability.One), lostToRounding & (width - mass < SmallMass.Threshold));
        below = Where(mass < SmallMass.Threshold, below, width - above);
        above = Where(width - mass < SmallMass.Threshold, above, width - below);
        return ProbabilityLanes.Choose(lostToRounding, ProbabilityLanes.Of(below / width, above / width), result);
    }
}
