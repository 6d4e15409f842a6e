namespace CopulaService.Domain.Vines;

/// <summary>
/// Builds one tree of a vine by Kruskal's algorithm: links are added one at a time, and a link that
/// would close a cycle is refused.
/// </summary>
internal sealed class Forest
{
    private readonly Dictionary<PerilSet, PerilSet> _parents = [];

    /// <summary>The spanning tree that takes links in the order offered.</summary>
    public static List<Link> Span(IEnumerable<Link> links) => [.. links.Where(new Forest().TryAdd)];

    public bool TryAdd(Link link)
    {
        var (first, second) = (Root(link.FirstNode), Root(link.SecondNode));
        return first != second && _parents.TryAdd(first, second);
    }

    private PerilSet Root(PerilSet node)
    {
        while (_parents.TryGetValue(node, out var parent))
        {
            node = parent;
        }

        return node;
    }
}
