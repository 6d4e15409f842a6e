using CopulaService.Domain.Copulas;

namespace CopulaService.Domain.Vines;

/// <summary>
/// The position of an edge in a vine, without its copula: two perils, conditioned on the given
/// ones. The link joins two nodes of its tree, Given + First and Given + Second, and is itself a
/// node of the next tree.
/// </summary>
internal readonly record struct Link(int First, int Second, PerilSet Given)
{
    public PerilSet FirstNode => Given.With(First);

    public PerilSet SecondNode => Given.With(Second);

    /// <summary>
    /// The link's two perils and its given ones. No two links of a vine have the same span.
    /// </summary>
    public PerilSet Span => FirstNode.With(Second);

    /// <summary>
    /// The first argument of the link's copula: the rank of First, conditional on Given.
    /// </summary>
    public (int Peril, PerilSet Given) FirstArgument => (First, Given);

    public (int Peril, PerilSet Given) SecondArgument => (Second, Given);

    public static IEnumerable<(int Peril, PerilSet Given)> ArgumentsOf(IEnumerable<Link> links) =>
        links.SelectMany(link => new[] { link.FirstArgument, link.SecondArgument }).Distinct();

    public int Partner(int peril) => peril == First ? Second : First;

    /// <summary>
    /// The copula's formulas, transposed if need be so that <paramref name="first"/> is the first
    /// argument; null for independence.
    /// </summary>
    public RotatedKernel? KernelOf(PairCopula? copula, int first) =>
        copula is { IsIndependence: false }
            ? first == First
                ? copula.Kernel
                : copula.Kernel.Transposed
            : null;

    /// <summary>
    /// The links that the proximity condition allows in the tree above: those between links that
    /// share a node.
    /// </summary>
    public static IEnumerable<Link> Above(IEnumerable<Link> tree) =>
        tree.SelectMany(link =>
                new[]
                {
                    (Node: link.FirstNode, Peril: link.Second),
                    (Node: link.SecondNode, Peril: link.First),
                }
            )
            .GroupBy(end => end.Node, end => end.Peril)
            .SelectMany(perils => Among([.. perils.Order()], perils.Key));

    public static IEnumerable<Link> Among(IReadOnlyList<int> perils, PerilSet given) =>
        perils.SelectMany(
            (first, i) => perils.Skip(i + 1).Select(second => new Link(first, second, given))
        );
}
