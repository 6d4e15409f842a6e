using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Copulas.Fitting;

/// <summary>Two columns reduced to their distinct pairs (cells), each with the total weight of its rows.</summary>
internal sealed class PairSample
{
    private const int Shapes = 3;

    private readonly Codes _cells;

    public PairSample(IntervalColumn first, IntervalColumn second, RowWeights weights)
    {
        _cells = first.Codes.ThenBy(second.Codes);
        var rows = _cells.Representatives();
        var (firstCodes, secondCodes) = (first.Codes.At(rows).OfRow, second.Codes.At(rows).OfRow);
        var totals = _cells.Totals(weights.Values);
        var members = Enumerable.Range(0, Shapes * Shapes).Select(_ => new List<int>()).ToArray();
        for (var cell = 0; cell < rows.Length; cell++)
        {
            members[Shapes * Shape(first, firstCodes[cell]) + Shape(second, secondCodes[cell])].Add(cell);
        }

        Groups = [.. members.Where(list => list.Count > 0).Select(list => list.ToArray()).Select(cells => new CellGroup(
            cells, Side(first, firstCodes, cells), Side(second, secondCodes, cells),
            Pack(Array.ConvertAll(cells, cell => totals[cell]), 0)))];
    }

    public IReadOnlyList<CellGroup> Groups { get; }

    public int CellCount => _cells.Count;

    public IEnumerable<int> RowsIn(IReadOnlySet<int> cells) =>
        Enumerable.Range(0, _cells.OfRow.Length).Where(row => cells.Contains(_cells.OfRow[row]));

    /// <summary>The second variable given the first, at both ends of its interval: what the next tree of a vine sees.</summary>
    public IntervalColumn SecondGivenFirst(RotatedKernel kernel) => Condition(kernel, group => (group.First, group.Second));

    public IntervalColumn FirstGivenSecond(RotatedKernel kernel) => Condition(kernel.Transposed, group => (group.Second, group.First));

    // Intervals from zero are kept apart from the rest, since a cdf at their lower end costs nothing.
    private static int Shape(IntervalColumn column, int code) => column.IsPoint(code) ? 0 : column.Lower[code].IsEnd ? 1 : 2;

    private static CellSide Side(IntervalColumn column, int[] codeOfCell, int[] cells)
    {
        var lower = Gather(column.Lower);
        return new(lower, column.IsPoint(codeOfCell[cells[0]]) ? lower : Gather(column.Upper));

        ProbabilityLanes[] Gather(Probability[] byCode)
        {
            var vectors = new ProbabilityLanes[VectorsFor(cells.Length)];
            var values = vectors.Scalars();
            for (var i = 0; i < values.Length; i++)
            {
                values[i] = byCode[codeOfCell[cells[Math.Min(i, cells.Length - 1)]]];
            }

            return vectors;
        }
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

    private IntervalColumn Condition(RotatedKernel kernel, Func<CellGroup, (CellSide Given, CellSide Other)> sides)
    {
        var lower = new Probability[_cells.Count];
        var upper = Groups.All(group => sides(group).Other.IsPoint) ? lower : new Probability[_cells.Count];
        foreach (var group in Groups)
        {
            var (given, other) = sides(group);
            for (var i = 0; i < group.Weights.Length; i++)
            {
                var low = Conditional(kernel, given, i, other.Lower[i]);
                var high = other.IsPoint ? low : Conditional(kernel, given, i, other.Upper[i]);
                for (var lane = 0; lane < Math.Min(Width, group.Cells.Length - i * Width); lane++)
                {
                    var cell = group.Cells[i * Width + lane];
                    (lower[cell], upper[cell]) = (new(low.Folded[lane]), new(high.Folded[lane]));
                }
            }
        }

        return new(_cells, lower, upper);
    }
}
