namespace CopulaService.Domain.Vines;

/// <summary>
/// Extends a partial list of links to a whole regular vine, which on d perils has d(d − 1)/2 links,
/// or finds that no vine contains them.
/// </summary>
internal static class VineStructure
{
    /// <summary>
    /// Returns every link, keyed by its span, or null if no vine contains the listed links. There
    /// may be several completions. They all give the same copula, because the added links are
    /// independent.
    /// </summary>
    public static Dictionary<PerilSet, Link>? Complete(int perils, IReadOnlyList<Link> links)
    {
        var nodes = links.SelectMany(link => new[] { link.FirstNode, link.SecondNode, link.Span });
        if (
            links.DistinctBy(link => link.Span).Count() < links.Count
            || VineHolding(PerilSet.FirstOf(perils), nodes) is not { } holder
        )
        {
            return null;
        }

        // Keep the listed links themselves, since the order of their two perils matters, and the
        // lower links that they are built on. Kruskal's algorithm fills in the rest of each tree.
        var support = holder.Values.Where(link =>
            links.Any(listed => listed.Span.Contains(link.Span))
        );
        var required = links
            .UnionBy(support, link => link.Span)
            .OrderBy(link => link.Span.Bits)
            .ToLookup(link => link.Given.Count);
        var bySpan = new Dictionary<PerilSet, Link>();
        var candidates = Link.Among([.. Enumerable.Range(0, perils)], default);
        for (var given = 0; given < perils - 1; given++)
        {
            var tree = Forest.Span(required[given].Concat(candidates));
            tree.ForEach(link => bySpan.Add(link.Span, link));
            candidates = Link.Above(tree);
        }

        return bySpan;
    }

    // Finds a vine that has all these sets among its nodes, or returns null.
    //
    // In any vine, take one of the top link's two perils. The nodes that contain it are nested, and
    // removing it leaves a vine. So there must be a peril whose sets are nested. Any such peril
    // will do, because it can be joined to a vine of the other perils along one chain of that
    // vine's nodes. The search therefore never has to backtrack.
    private static Dictionary<PerilSet, Link>? VineHolding(
        PerilSet perils,
        IEnumerable<PerilSet> sets
    )
    {
        if (perils.Count == 1)
        {
            return [];
        }

        var nodes = sets.Distinct().OrderByDescending(node => node.Count).ToList();
        var last = perils.Members.FirstOrDefault(
            peril => AreNested(nodes.Where(node => node.Contains(peril))),
            -1
        );
        if (
            last < 0
            || VineHolding(perils.Without(last), nodes.Select(node => node.Without(last)))
                is not { } vine
        )
        {
            return null;
        }

        // Join the last peril to the others, from the top tree down. In each tree its partner is a
        // peril that the next smaller set of the chain does not contain.
        var chain = nodes
            .Where(node => node.Contains(last))
            .Select(node => node.Without(last))
            .ToList();
        for (var others = perils.Without(last); others.Count > 0; )
        {
            var next = chain.Find(node => node.Count < others.Count);
            var partner =
                others.Count == 1 ? others.Members.Single()
                : next.Contains(vine[others].First) ? vine[others].Second
                : vine[others].First;
            vine.Add(others.With(last), new(last, partner, others.Without(partner)));
            others = others.Without(partner);
        }

        return vine;
    }

    private static bool AreNested(IEnumerable<PerilSet> largestFirst) =>
        largestFirst.Zip(largestFirst.Skip(1)).All(pair => pair.First.Contains(pair.Second));
}
