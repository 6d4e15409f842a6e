namespace CopulaService.Domain.Vines;

/// <summary>
/// Completes some of a regular vine's links to all d(d − 1)/2 of them, or finds that no vine holds
/// them.
/// </summary>
internal static class VineStructure
{
    /// <summary>
    /// Every link by its span, or null. Whichever completion is found, with independence added the
    /// copula is the same.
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

        // Keep the listed links, which know their first argument, and what they rest on. Spanning
        // trees supply the rest.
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

    // A vine with these sets among its nodes, or null. In any vine the nodes that hold a peril of
    // the top link are nested, and without that peril the rest is a vine. So some peril must have
    // nested sets; and any that has will do, since it can be joined to a vine of the others along
    // one chain of their nodes. No choice is ever undone.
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

        // Walk down from all the others, each time dropping a peril that the next set of the chain
        // lacks.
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
