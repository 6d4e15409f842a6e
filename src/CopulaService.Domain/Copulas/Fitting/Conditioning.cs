using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Copulas.Fitting;

/// <summary>
/// Computes the conditional cdf of one variable of a pair given the other, which is the input to
/// the next tree of a vine. It has a single value only if the given variable is a point, or an
/// interval narrow enough to treat as one. <c>IsFixed</c> says for which cells that holds.
/// </summary>
internal static class Conditioning
{
    public static (IntervalColumn Values, bool[] IsFixed) SecondGivenFirst(
        this PairSample sample,
        RotatedKernel kernel,
        Work work
    ) => Condition(sample, kernel, group => (group.First, group.Second), work);

    public static (IntervalColumn Values, bool[] IsFixed) FirstGivenSecond(
        this PairSample sample,
        RotatedKernel kernel,
        Work work
    ) => Condition(sample, kernel.Transposed, group => (group.Second, group.First), work);

    private static (IntervalColumn, bool[]) Condition(
        PairSample sample,
        RotatedKernel kernel,
        Func<CellGroup, (CellSide Given, CellSide Other)> sides,
        Work work
    )
    {
        var lower = new Probability[sample.CellCount];
        var upper = new Probability[
            sample
                .Groups.Select(group => sides(group).Other.IsPoint ? 0 : group.Start + group.Count)
                .DefaultIfEmpty()
                .Max()
        ];
        var isFixed = new bool[sample.CellCount];
        work.For(sample.Blocks.Count, index =>
        {
            var block = sample.Blocks[index];
            var group = sample.Groups[block.Group];
            var (given, other) = sides(group);
            Span<ProbabilityLanes> ends = stackalloc ProbabilityLanes[2];
            for (var i = block.From; i < block.To; i++)
            {
                var fixedLanes = given.IsPoint
                    ? Lanes.AllBitsSet
                    : NarrowIntervals.Among(given.Lower[i], given.Upper[i]);
                if (!Any(fixedLanes))
                {
                    continue;
                }

                ends[0] = Conditional(kernel, given, i, other.Lower[i], ref fixedLanes);
                ends[1] = other.IsPoint
                    ? ends[0]
                    : Conditional(kernel, given, i, other.Upper[i], ref fixedLanes);
                var (cell, lanes) = (
                    group.Start + i * Width,
                    Math.Min(Width, group.Count - i * Width)
                );
                ends.Scalars()[..lanes].CopyTo(lower.AsSpan(cell));
                if (cell < upper.Length)
                {
                    ends.Scalars().Slice(Width, lanes).CopyTo(upper.AsSpan(cell));
                }

                for (var lane = 0; lane < lanes; lane++)
                {
                    isFixed[cell + lane] = fixedLanes[lane] != 0;
                }
            }
        });
        return (new(sample.Cells, lower, upper), isFixed);
    }

    // P(V ≤ v | U). Under strong dependence this can change a lot even across a narrow interval of
    // U. Such a lane has no single value, so it is removed from fixedLanes.
    private static ProbabilityLanes Conditional(
        RotatedKernel kernel,
        CellSide given,
        int i,
        ProbabilityLanes v,
        ref Lanes fixedLanes
    )
    {
        var second = kernel.Second(v);
        var atLower = kernel.H1(kernel.First(given.Lower[i]), second);
        if (given.IsPoint)
        {
            return atLower;
        }

        var atUpper = kernel.H1(kernel.First(given.Upper[i]), second);
        fixedLanes &= NarrowIntervals.Among(atLower, atUpper);
        return ProbabilityLanes.Of(
            0.5 * (atLower.Value + atUpper.Value),
            0.5 * (atLower.Complement + atUpper.Complement)
        );
    }
}
