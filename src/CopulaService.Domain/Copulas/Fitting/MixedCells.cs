using System.Runtime.InteropServices;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Copulas.Fitting;

/// <summary>
/// A point, line or rectangle of a pair's unit square in which a row may lie, with its weight.
/// </summary>
internal record struct Cell(
    Probability FirstLower,
    Probability FirstUpper,
    Probability SecondLower,
    Probability SecondUpper,
    double Weight
);

/// <summary>
/// Collects rows that are each a mixture of several cells. Rows go in the same group if their sides
/// have the same shapes and they have the same number of cells.
/// </summary>
internal sealed class MixedCells
{
    // An interval that has shrunk to almost nothing is widened to this share of its distance from 0
    // or 1.
    private const double LeastWidth = 1e-4;
    private const double LeastTail = 1e-90;

    private readonly Dictionary<
        (SideShape First, SideShape Second, int CellsPerObservation),
        List<Cell>
    > _groups = [];

    public static CellGroup[] Join(IEnumerable<MixedCells> parts) =>
        [
            .. parts
                .SelectMany(part => part._groups)
                .GroupBy(group => group.Key, group => group.Value)
                .OrderBy(group => group.Key)
                .Select(group => Pack(group.Key, [.. group])),
        ];

    /// <summary>Adds a row of 1, 2, 4, … cells, whose weights sum to the row's own.</summary>
    public void Add(Span<Cell> row)
    {
        var (first, second) = (ShapeOf(row, isFirst: true), ShapeOf(row, isFirst: false));
        ref var cells = ref CollectionsMarshal.GetValueRefOrAddDefault(
            _groups,
            (first, second, row.Length),
            out _
        );
        cells ??= [];
        foreach (var cell in row)
        {
            var (u, v) = (
                Side(first, cell.FirstLower, cell.FirstUpper),
                Side(second, cell.SecondLower, cell.SecondUpper)
            );
            cells.Add(new(u.Lower, u.Upper, v.Lower, v.Upper, cell.Weight));
        }
    }

    private static SideShape ShapeOf(Span<Cell> row, bool isFirst)
    {
        var (isNarrow, isFromZero) = (true, true);
        foreach (var cell in row)
        {
            var (lower, upper) = isFirst
                ? (cell.FirstLower, cell.FirstUpper)
                : (cell.SecondLower, cell.SecondUpper);
            isNarrow &= NarrowIntervals.Include(lower, upper);
            isFromZero &= lower == Probability.Zero;
        }

        return isNarrow ? SideShape.Point
            : isFromZero ? SideShape.FromZero
            : SideShape.Inner;
    }

    private static (Probability Lower, Probability Upper) Side(
        SideShape shape,
        Probability lower,
        Probability upper
    )
    {
        var middle = lower == upper ? lower : Probability.Midpoint(lower, upper);
        if (shape == SideShape.Point)
        {
            return (middle, middle);
        }

        var tail = Math.Max(middle.Tail, LeastTail);
        if (upper - lower > LeastWidth * tail)
        {
            return (lower, upper);
        }

        var (outer, inner) = (new Probability(tail * (1 - LeastWidth)), new Probability(tail));
        return middle.Folded > 0 ? (outer, inner) : (inner.Flipped, outer.Flipped);
    }

    private static CellGroup Pack(
        (SideShape First, SideShape Second, int CellsPerObservation) form,
        List<Cell>[] parts
    )
    {
        var count = parts.Sum(part => part.Count);
        var first = CellSide.Allocate(count, form.First == SideShape.Point);
        var second = CellSide.Allocate(count, form.Second == SideShape.Point);
        var weights = new Lanes[VectorsFor(count)];
        var padding = Enumerable.Repeat(
            parts[^1][^1] with
            {
                Weight = 0,
            },
            weights.Length * Width - count
        );
        foreach (var (place, cell) in parts.SelectMany(part => part).Concat(padding).Index())
        {
            first.Set(place, cell.FirstLower, cell.FirstUpper);
            second.Set(place, cell.SecondLower, cell.SecondUpper);
            weights.Scalars()[place] = cell.Weight;
        }

        return new(Start: 0, count, first, second, weights, form.CellsPerObservation);
    }
}
