using System.Collections.Concurrent;
using CopulaService.Domain.Copulas;
using CopulaService.Domain.Copulas.Fitting;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Vines;

/// <summary>
/// A vine in the middle of its fit: the edges fitted so far, and the data for the links above them.
///
/// A link's copula is fitted to the conditional ranks of its two perils. Where a row's amounts
/// determine those ranks, they are "carried" up from the tree below by h-functions. In any other
/// row they depend on where the given perils lie inside their intervals, and <see cref="RowCells"/>
/// integrates over that. To save memory, each carried column is released after its last use.
/// </summary>
internal sealed class GrowingVine
{
    private const int RowsInChunk = 512;
    private const long MostCellsKept = 1 << 21;

    private readonly Dictionary<PerilSet, (Link Link, PairCopula Copula)> _edges = [];
    private readonly Dictionary<(int Peril, PerilSet Given), ConditionalColumn> _columns;
    private readonly ConcurrentDictionary<Link, CellGroup[]> _integrated = [];
    private readonly Lazy<double[]> _scoreVariances;
    private readonly int _count;
    private long _cellsKept;

    public GrowingVine(Observations data)
    {
        _columns = data
            .Columns.Index()
            .ToDictionary(
                column => (column.Index, default(PerilSet)),
                column => new ConditionalColumn(column.Item)
            );
        (_count, Weights) = (data.Names.Count, data.Weights);
        TiedData = data.Columns.Any(column => column.HasIntervals) ? data : null;
        _scoreVariances = new(() =>
            [.. TiedData!.Columns.Select(column => new NormalScores(column, Weights).Variance)]
        );
    }

    public RowWeights Weights { get; }

    /// <summary>
    /// The data, if any value is an interval. Otherwise this is null, because the carried columns
    /// are all that the fit needs.
    /// </summary>
    public Observations? TiedData { get; }

    /// <summary>
    /// The conditional ranks of one argument of a link, or null unless they are known in every row.
    /// </summary>
    public IntervalColumn? WholeColumn((int Peril, PerilSet Given) argument) =>
        _columns[argument] is { Rows: null } column ? column.Values : null;

    /// <summary>
    /// The sample on which the link's copula is fitted, covering all rows. Every call for the same
    /// link gives the same cells.
    /// </summary>
    public LinkSample SampleOf(Link link, Work work)
    {
        var (first, second) = (_columns[link.FirstArgument], _columns[link.SecondArgument]);
        if (first.RowsSharedWith(second) is not { } rows)
        {
            var whole = new PairSample(first.Values, second.Values, Weights);
            return new(link, whole, whole, null);
        }

        var carried = new PairSample(
            first.At(rows),
            second.At(rows),
            Weights with
            {
                Values = Array.ConvertAll(rows, row => Weights.Values[row]),
            }
        );
        if (!_integrated.TryGetValue(link, out var integrated))
        {
            integrated = Integrate(link, rows, work);
            if (
                Interlocked.Add(ref _cellsKept, integrated.Sum(group => group.Count))
                <= MostCellsKept
            )
            {
                _integrated[link] = integrated;
            }
        }

        return new(link, carried.With(integrated), carried, rows);
    }

    /// <summary>
    /// Adds a fitted edge. It yields two columns of conditional ranks for the next tree, of which
    /// only the wanted ones are computed.
    /// </summary>
    public void Add(
        LinkSample sample,
        PairCopula copula,
        IReadOnlySet<(int Peril, PerilSet Given)> wanted,
        Work work
    )
    {
        var link = sample.Link;
        _edges.Add(link.Span, (link, copula));
        foreach (var peril in new[] { link.First, link.Second })
        {
            var key = (peril, link.Span.Without(peril));
            if (wanted.Contains(key))
            {
                _columns[key] = copula.IsIndependence
                    ? _columns[(peril, link.Given)]
                    : ConditionalColumn.Of(
                        sample.Carried,
                        sample.CarriedRows,
                        copula.Kernel,
                        peril == link.First,
                        work
                    );
            }
        }
    }

    /// <summary>Releases the columns and cells that these links do not need.</summary>
    public void KeepOnly(IReadOnlyCollection<Link> links)
    {
        _columns.Keys.Except(Link.ArgumentsOf(links)).ToList().ForEach(key => _columns.Remove(key));
        _integrated.Keys.Except(links).ToList().ForEach(link => _integrated.TryRemove(link, out _));
        _cellsKept = _integrated.Values.Sum(groups => groups.Sum(group => group.Count));
    }

    private CellGroup[] Integrate(Link link, int[] carriedRows, Work work)
    {
        var isCarried = new bool[Weights.Values.Length];
        Array.ForEach(carriedRows, row => isCarried[row] = true);
        var rows = new DistinctRows(
            TiedData!,
            link.Span,
            [.. Enumerable.Range(0, isCarried.Length).Where(row => !isCarried[row])]
        );
        var below = new Below(this, link);
        var plans = new RowPlans(link.Span, early => new DrawPlan(below, link, early));
        var information = _scoreVariances.Value[link.First] * _scoreVariances.Value[link.Second];
        var parts = new MixedCells[Work.ChunkCount(rows.Count, RowsInChunk)];
        work.Unreported.ForChunks(rows.Count, RowsInChunk, (chunk, from, to) =>
        {
            var cells = new RowCells(new(plans, rows), information);
            parts[chunk] = new();
            for (var row = from; row < to; row++)
            {
                // A row that lacks either peril says nothing about the pair.
                if (
                    !rows.IntervalOf(row, link.First).IsUnrestricted
                    && !rows.IntervalOf(row, link.Second).IsUnrestricted
                )
                {
                    cells.AddTo(parts[chunk], row, rows.Weights[row]);
                }
            }
        });
        return MixedCells.Join(parts);
    }

    /// <summary>The vine on a link's perils, with the link itself independent.</summary>
    private sealed class Below(GrowingVine vine, Link top) : IVineLinks
    {
        public int Count => vine._count;

        public Link LinkOver(PerilSet span) => span == top.Span ? top : vine._edges[span].Link;

        public RotatedKernel? KernelOf(Link link, int first) =>
            link == top ? null : link.KernelOf(vine._edges[link.Span].Copula, first);
    }
}

/// <summary>The rows on which a link's copula is fitted.</summary>
/// <param name="Carried">
/// The part of the sample whose conditional ranks need no integration.
/// </param>
/// <param name="CarriedRows">The rows of that part; null if it is all of them.</param>
internal sealed record LinkSample(
    Link Link,
    PairSample Cells,
    PairSample Carried,
    int[]? CarriedRows
);
