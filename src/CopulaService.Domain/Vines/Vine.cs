using CopulaService.Domain.Copulas;

namespace CopulaService.Domain.Vines;

/// <summary>
/// A regular vine copula over named perils. Edges that are left out are independent.
/// </summary>
public sealed class Vine : IVineLinks
{
    private readonly string[] _names;
    private readonly Dictionary<PerilSet, Link> _links;
    private readonly Dictionary<PerilSet, PairCopula> _copulas;
    private PerilSet[]? _components;

    public Vine(IReadOnlyList<string> perils, IReadOnlyList<VineEdge> edges)
    {
        PerilNames.Require(perils, "perils");
        Perils = [.. perils];
        _names = [.. perils.Order(StringComparer.Ordinal)];
        var links = edges
            .Select((edge, i) => ProblemException.Within($"edges[{i}]", () => LinkOf(edge)))
            .ToList();
        _links = VineStructure.Complete(Count, links) ?? throw NotAVine(edges, links);
        _copulas = links
            .Zip(edges)
            .ToDictionary(entry => entry.First.Span, entry => entry.Second.Copula);
        Links =
        [
            .. links
                .OrderBy(link => link.Given.Count)
                .ThenBy(l => Math.Min(l.First, l.Second))
                .ThenBy(l => Math.Max(l.First, l.Second)),
        ];
        Edges = [.. Links.Select(link => EdgeOf(link, _names, _copulas[link.Span]))];
    }

    /// <summary>
    /// The perils, in the order given, which is the order of every matrix and sample.
    /// </summary>
    public IReadOnlyList<string> Perils { get; }

    /// <summary>The edges, sorted by tree and then by the names of their perils.</summary>
    public IReadOnlyList<VineEdge> Edges { get; }

    internal int Count => _names.Length;

    int IVineLinks.Count => Count;

    /// <summary>
    /// The perils, sorted by name. A peril's "position" is its index in this list. All calculations
    /// use positions, so the order in which the perils were given changes no result.
    /// </summary>
    internal IReadOnlyList<string> Names => _names;

    /// <summary>The link of each of <see cref="Edges"/>.</summary>
    internal IReadOnlyList<Link> Links { get; }

    /// <summary>The listed links, and the independent ones that complete the vine.</summary>
    internal IEnumerable<Link> CompletedLinks => _links.Values;

    internal bool IsIndependence => _copulas.Values.All(copula => copula.IsIndependence);

    internal int ParameterCount => _copulas.Values.Sum(copula => copula.Values.Count);

    /// <summary>The position of each of <see cref="Perils"/>.</summary>
    internal int[] PositionsInOrder => [.. Perils.Select(peril => PositionOf(peril, "perils"))];

    internal static VineEdge EdgeOf(Link link, IReadOnlyList<string> names, PairCopula copula) =>
        new(
            names[link.First],
            names[link.Second],
            [.. link.Given.Members.Select(peril => names[peril])],
            copula
        );

    internal int PositionOf(string peril, string field) =>
        Array.BinarySearch(_names, peril, StringComparer.Ordinal) is >= 0 and var position
            ? position
            : throw PerilNames.Unknown(peril, Perils, field);

    /// <summary>
    /// The same vine with these edges made independent. The edges stay in its structure, so the
    /// perils are drawn in the same order.
    /// </summary>
    internal Vine WithIndependent(IReadOnlyList<VineEdge> edges) =>
        new(
            Perils,
            [
                .. Edges.Select(edge =>
                    edges.Contains(edge) ? edge with { Copula = PairCopula.Independent } : edge
                ),
            ]
        );

    /// <summary>
    /// The link over exactly these perils, in the vine as completed with independence.
    /// </summary>
    internal Link LinkOver(PerilSet span) => _links[span];

    /// <summary>
    /// The link's copula, taking <paramref name="first"/> as its first argument; null for
    /// independence.
    /// </summary>
    internal RotatedKernel? KernelOf(Link link, int first) =>
        link.KernelOf(_copulas.GetValueOrDefault(link.Span), first);

    Link IVineLinks.LinkOver(PerilSet span) => LinkOver(span);

    RotatedKernel? IVineLinks.KernelOf(Link link, int first) => KernelOf(link, first);

    /// <summary>
    /// The perils that a chain of dependent edges ties to this one, itself included. All others are
    /// independent of them.
    /// </summary>
    internal PerilSet ComponentOf(int peril) =>
        (_components ??= [.. Enumerable.Range(0, Count).Select(FindComponent)])[peril];

    private PerilSet FindComponent(int peril)
    {
        var component = PerilSet.Of(peril);
        var dependent = _copulas
            .Where(entry => !entry.Value.IsIndependence)
            .Select(entry => _links[entry.Key])
            .ToList();
        while (
            dependent.FindIndex(link =>
                component.Contains(link.First) != component.Contains(link.Second)
            )
                is >= 0
                    and var next
        )
        {
            component = component.With(dependent[next].First).With(dependent[next].Second);
        }

        return component;
    }

    private Link LinkOf(VineEdge edge)
    {
        var given = PerilSet.Of(edge.Given.Select((peril, i) => PositionOf(peril, $"given[{i}]")));
        var link = new Link(
            PositionOf(edge.First, "perils[0]"),
            PositionOf(edge.Second, "perils[1]"),
            given
        );
        return link.Span.Count == edge.Given.Count + 2
            ? link
            : throw ProblemException.Impossible(
                "not-a-vine",
                null,
                $"The edge {edge} names a peril twice."
            );
    }

    // Names the first edge, tree by tree, that cannot join those before it.
    private ProblemException NotAVine(IReadOnlyList<VineEdge> edges, List<Link> links)
    {
        var order = Enumerable.Range(0, edges.Count).OrderBy(i => edges[i].Tree).ToArray();
        var (fitting, failing) = (0, edges.Count);
        while (failing - fitting > 1)
        {
            var middle = (fitting + failing) / 2;
            var fits =
                VineStructure.Complete(Count, [.. order.Take(middle).Select(i => links[i])])
                is not null;
            (fitting, failing) = fits ? (middle, failing) : (fitting, middle);
        }

        var culprit = edges[order[fitting]];
        return ProblemException.Impossible(
            "not-a-vine",
            $"edges[{order[fitting]}]",
            $"No regular vine holds {culprit} with the edges before it. "
                + "A pair may be joined once, no tree may have a cycle, "
                + "and an edge above tree 1 must join two edges of the tree below that share a "
                + "node."
        );
    }
}
