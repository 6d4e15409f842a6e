namespace CopulaService.Domain.Vines;

/// <summary>Completes some of a regular vine's links to all d(d − 1)/2 of them, or finds that no vine holds them.</summary>
internal sealed class VineStructure
{
    private const int SearchBudget = 20_000;

    private readonly List<Link> _links = [];
    private int _attempts;

    /// <summary>True if the search gave up, so that a vine may exist after all.</summary>
    public bool GaveUp => _attempts > SearchBudget;

    /// <summary>Every link by its span, or null. Whichever completion is found, with independence added the copula is the same.</summary>
    public Dictionary<PerilSet, Link>? Complete(int perils, IEnumerable<Link> links)
    {
        _links.Clear();
        _links.AddRange(links);
        if (!AreConsistent() || !SupportLinks())
        {
            return null;
        }

        var bySpan = new Dictionary<PerilSet, Link>();
        var candidates = Link.Among([.. Enumerable.Range(0, perils)], default);
        for (var given = 0; given < perils - 1; given++)
        {
            var required = _links.Where(link => link.Given.Count == given).OrderBy(link => link.Span.Bits);
            var tree = Forest.Span(required.Concat(candidates));
            tree.ForEach(link => bySpan.Add(link.Span, link));
            candidates = Link.Above(tree);
        }

        return bySpan;
    }

    // No pair is linked twice, and no tree has a cycle. Nodes of different trees differ in size, so one forest holds them all.
    private bool AreConsistent() =>
        _links.DistinctBy(link => PerilSet.Of(link.First, link.Second)).Count() == _links.Count
        && _links.DistinctBy(link => link.Span).Count() == _links.Count
        && _links.All(new Forest().TryAdd);

    // Each node that a link joins must itself be a link of the tree below. Where that one was left out, search for it.
    private bool SupportLinks()
    {
        var spans = _links.Select(link => link.Span).ToHashSet();
        var nodes = _links.SelectMany(link => new[] { link.FirstNode, link.SecondNode, link.Given }).Concat(spans).ToHashSet();
        var missing = nodes.Where(node => node.Count > 1 && !spans.Contains(node)).ToList();
        if (missing.Count == 0)
        {
            return true;
        }

        // A link's two perils lie together in no smaller node. Settle first the node that this leaves with the fewest choices.
        var choices = missing.OrderBy(node => node.Bits).Select(node => Choices(node, nodes)).MinBy(links => links.Count)!;
        foreach (var link in choices)
        {
            _links.Add(link);
            if (++_attempts <= SearchBudget && AreConsistent() && SupportLinks())
            {
                return true;
            }

            _links.RemoveAt(_links.Count - 1);
        }

        return false;
    }

    private List<Link> Choices(PerilSet span, HashSet<PerilSet> nodes)
    {
        var inside = nodes.Where(node => node != span && span.Contains(node)).ToList();
        var taken = _links.Select(link => PerilSet.Of(link.First, link.Second)).ToHashSet();
        return [.. Link.Among([.. span.Members], default)
            .Where(pair => !taken.Contains(pair.Span) && !inside.Exists(node => node.Contains(pair.Span)))
            .Select(pair => pair with { Given = span.Without(pair.First).Without(pair.Second) })
            .OrderByDescending(link => new[] { link.FirstNode, link.SecondNode, link.Given }.Count(nodes.Contains))];
    }
}
