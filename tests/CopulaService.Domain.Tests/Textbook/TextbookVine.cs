using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Tests.Textbook;

/// <summary>
/// Draws a vine one row at a time by inverting h-functions, and shares no code with the product's
/// samplers. Each of the vine's trees must list all its edges. An instance is for one thread.
/// </summary>
internal sealed class TextbookVine
{
    private readonly List<(int Peril, Step[] Steps)> _order = [];

    // Every conditional rank F(peril | given) has a place in _ranks. The perils' own ranks are
    // first.
    private readonly List<string> _keys;
    private readonly HashSet<int> _needed = [];
    private readonly double[] _ranks;

    /// <param name="lead">The index of the peril to draw first.</param>
    /// <param name="wanted">The perils whose ranks will be read; null for all of them.</param>
    public TextbookVine(Vine vine, int lead = 0, IReadOnlyCollection<int>? wanted = null)
    {
        var names = vine.Perils;
        _keys = [.. names.Select(name => Key(name, []))];
        var (left, edges) = (Enumerable.Range(0, names.Count).ToList(), vine.Edges.ToList());
        while (left.Count > 0)
        {
            // A peril that is in only one edge of each tree can be drawn after all the others.
            var last = left.Where(peril => peril != lead || left.Count == 1)
                .OrderBy(IsWanted)
                .First(peril =>
                    EdgesOf(peril).CountBy(edge => edge.Tree).All(tree => tree.Value == 1)
                );
            var own = EdgesOf(last);
            if (_order.Count > 0 || IsWanted(last))
            {
                _order.Insert(
                    0,
                    (
                        last,
                        [
                            .. own.OrderByDescending(edge => edge.Tree)
                                .Select(edge => StepOf(edge, names[last])),
                        ]
                    )
                );
            }

            edges.RemoveAll(own.Contains);
            left.Remove(last);
        }

        _ranks = new double[_keys.Count];

        bool IsWanted(int peril) => wanted?.Contains(peril) != false;

        List<VineEdge> EdgesOf(int peril) =>
            edges.FindAll(edge =>
                edge.First == names[peril]
                || edge.Second == names[peril]
                || edge.Given.Contains(names[peril])
            );
    }

    /// <summary>Plain draws of the ranks, by column in the order of the perils.</summary>
    public static double[][] Columns(Vine vine, int rows, int seed)
    {
        var (sampler, random) = (new TextbookVine(vine), new Random(seed));
        double[][] columns = [.. vine.Perils.Select(_ => new double[rows])];
        for (var row = 0; row < rows; row++)
        {
            var ranks = sampler.Draw(random.NextDouble(), random);
            for (var peril = 0; peril < columns.Length; peril++)
            {
                columns[peril][row] = ranks[peril];
            }
        }

        return columns;
    }

    /// <summary>
    /// Draws a row given the lead's rank. The result starts with each peril's rank, and the next
    /// draw overwrites it.
    /// </summary>
    public double[] Draw(double leadRank, Random random)
    {
        for (var position = 0; position < _order.Count; position++)
        {
            var (peril, steps) = _order[position];
            var rank = position == 0 ? leadRank : random.NextDouble();
            foreach (var step in steps)
            {
                _ranks[step.OwnAbove] = rank;
                rank = step.Own.Quantile(rank, _ranks[step.PartnerBelow]);
                if (_needed.Contains(step.PartnerAbove))
                {
                    _ranks[step.PartnerAbove] = step.Partner.Cdf(_ranks[step.PartnerBelow], rank);
                }
            }

            _ranks[peril] = rank;
        }

        return _ranks;
    }

    private static string Key(string peril, IEnumerable<string> given) =>
        $"{peril}|{string.Join(',', given.Order(StringComparer.Ordinal))}";

    private Step StepOf(VineEdge edge, string peril)
    {
        var isFirst = edge.First == peril;
        var partner = isFirst ? edge.Second : edge.First;
        var partnerBelow = PlaceOf(Key(partner, edge.Given));
        _needed.Add(partnerBelow);
        return new(
            TextbookCopula.Of(edge.Copula, isFirst),
            TextbookCopula.Of(edge.Copula, !isFirst),
            PlaceOf(Key(peril, [.. edge.Given, partner])),
            partnerBelow,
            PlaceOf(Key(partner, [.. edge.Given, peril]))
        );
    }

    private int PlaceOf(string key)
    {
        if (!_keys.Contains(key))
        {
            _keys.Add(key);
        }

        return _keys.IndexOf(key);
    }

    // A rank "below" an edge is conditional on the edge's given perils. A rank "above" it is
    // conditional on the edge's other peril as well.
    private sealed record Step(
        TextbookCopula Own,
        TextbookCopula Partner,
        int OwnAbove,
        int PartnerBelow,
        int PartnerAbove
    );
}
