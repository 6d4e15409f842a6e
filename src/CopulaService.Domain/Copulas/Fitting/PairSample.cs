using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Copulas.Fitting;

/// <summary>
/// Two columns reduced to their distinct pairs of values, which are called cells. Each cell has the
/// total weight of its rows. Each of its two sides is a point or, for a tied value, an interval.
/// </summary>
internal sealed class PairSample
{
    private const int Shapes = 3;
    private const int Point = (int)SideShape.Point;

    public PairSample(IntervalColumn first, IntervalColumn second, RowWeights weights)
    {
        var pairs = first.Codes.ThenBy(second.Codes);
        if (pairs.AllDistinct && !first.HasIntervals && !second.HasIntervals)
        {
            (Cells, Groups) = (
                pairs,
                pairs.Count == 0 ? [] : [DistinctPoints(first, second, pairs, weights)]
            );
            return;
        }

        var (firstCodes, secondCodes, rows) = (
            first.Codes.OfRow,
            second.Codes.OfRow,
            pairs.Representatives()
        );
        var (shapes, counts) = (new byte[rows.Length], new int[Shapes * Shapes]);
        for (var pair = 0; pair < rows.Length; pair++)
        {
            counts[
                shapes[pair] = (byte)(
                    Shapes * Shape(first, firstCodes[rows[pair]])
                    + Shape(second, secondCodes[rows[pair]])
                )
            ]++;
        }

        CellGroup[] groups =
        [
            .. counts.Select(
                (count, shape) =>
                    new CellGroup(
                        counts.Take(shape).Sum(),
                        count,
                        CellSide.Allocate(count, shape / Shapes == Point),
                        CellSide.Allocate(count, shape % Shapes == Point),
                        new Lanes[VectorsFor(count)]
                    )
            ),
        ];
        var (totals, filled) = (pairs.Totals(weights.Values), new int[groups.Length]);
        for (var pair = 0; pair < rows.Length; pair++)
        {
            var (group, cell) = (groups[shapes[pair]], filled[shapes[pair]]++);
            var (u, v) = (firstCodes[rows[pair]], secondCodes[rows[pair]]);
            group.Weights.Scalars()[cell] = totals[pair];
            for (
                var place = cell;
                place == cell || (cell == group.Count - 1 && place % Width != 0);
                place++
            )
            {
                group.First.Set(place, first.Lower[u], first.UpperOf(u));
                group.Second.Set(place, second.Lower[v], second.UpperOf(v));
            }

            // This entry of rows is not read again, so it is reused to hold the pair's cell number.
            rows[pair] = group.Start + cell;
        }

        (Cells, Groups) = (pairs.Renumbered(rows), [.. groups.Where(group => group.Count > 0)]);
    }

    private PairSample(Codes cells, CellGroup[] groups) => (Cells, Groups) = (cells, groups);

    /// <summary>Each row's cell.</summary>
    public Codes Cells { get; }

    public IReadOnlyList<CellGroup> Groups { get; }

    /// <summary>
    /// The cells, split into blocks for threads to share. A block of intervals has fewer cells,
    /// because an interval costs several times as much as a point.
    /// </summary>
    public IReadOnlyList<CellBlock> Blocks =>
        field ??= [
            .. Groups.SelectMany(
                (group, index) =>
                {
                    var (vectors, size) = (
                        group.Weights.Length,
                        Math.Max(group.IsPoints ? 128 : 16, group.VectorsPerObservation)
                    );
                    return Enumerable
                        .Range(0, Work.ChunkCount(vectors, size))
                        .Select(i => new CellBlock(
                            index,
                            i * size,
                            Math.Min((i + 1) * size, vectors)
                        ));
                }
            ),
        ];

    public int CellCount => Groups.Sum(group => group.Count);

    /// <summary>
    /// A subsample of about one cell in every <paramref name="stride"/>, whose likelihood estimates
    /// that of the whole sample. Its <see cref="Cells"/> is empty.
    /// </summary>
    public PairSample Thinned(int stride) =>
        new(new([], 0), [.. Groups.Select(group => group.Thinned(stride))]);

    /// <summary>
    /// This sample with more observations added. The result's <see cref="Cells"/> is empty.
    /// </summary>
    public PairSample With(IEnumerable<CellGroup> groups) =>
        new(new([], 0), [.. Groups, .. groups]);

    /// <summary>The correlation of the cells' normal scores.</summary>
    public ScoreCorrelation Correlation()
    {
        var sums = default(ScoreSums);
        foreach (var (_, _, first, second, weights, _) in Groups)
        {
            for (var i = 0; i < weights.Length; i++)
            {
                sums.Add(
                    StandardNormal.MeanBetween(first.Lower[i], first.Upper[i]),
                    StandardNormal.MeanBetween(second.Lower[i], second.Upper[i]),
                    weights[i]
                );
            }
        }

        var moments = sums.Moments;
        var scale = Math.Sqrt(moments.FirstVariance * moments.SecondVariance);
        return scale > 0
            ? new(
                Math.Clamp(moments.Covariance / scale, -1, 1),
                moments.FirstVariance,
                moments.SecondVariance
            )
            : new(0, 0, 0);
    }

    // With no ties, every row is a cell of its own and nothing need be merged or grouped.
    private static CellGroup DistinctPoints(
        IntervalColumn first,
        IntervalColumn second,
        Codes pairs,
        RowWeights weights
    )
    {
        var count = pairs.Count;
        var group = new CellGroup(
            0,
            count,
            CellSide.Allocate(count, true),
            CellSide.Allocate(count, true),
            new Lanes[VectorsFor(count)]
        );
        Fill(group.First.Lower.Scalars(), first);
        Fill(group.Second.Lower.Scalars(), second);
        var cellWeights = group.Weights.Scalars();
        for (var row = 0; row < count; row++)
        {
            cellWeights[pairs.OfRow[row]] = weights.Values[row];
        }

        return group;

        void Fill(Span<Probability> side, IntervalColumn column)
        {
            var (cells, codes, ranks) = (pairs.OfRow, column.Codes.OfRow, column.Lower);
            for (var row = 0; row < cells.Length; row++)
            {
                side[cells[row]] = ranks[codes[row]];
            }

            side[count..].Fill(side[count - 1]);
        }
    }

    private static int Shape(IntervalColumn column, int code) =>
        (int)(
            column.IsPoint(code) ? SideShape.Point
            : column.Lower[code].IsEnd ? SideShape.FromZero
            : SideShape.Inner
        );
}
