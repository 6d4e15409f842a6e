using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Models.Documents;

/// <summary>A regular vine copula.</summary>
/// <param name="Perils">The perils' names, in the order of every matrix and sample.</param>
/// <param name="Edges">The pair copulas. Edges that are left out are independent.</param>
internal sealed record VineSpec(IReadOnlyList<string> Perils, IReadOnlyList<EdgeSpec>? Edges = null)
{
    public static VineSpec Of(Vine vine) => new(vine.Perils, [.. vine.Edges.Select(EdgeSpec.Of)]);

    public Vine ToVine() =>
        new(
            Perils,
            [
                .. (Edges ?? []).Select(
                    (edge, i) => ProblemException.Within($"edges[{i}]", edge.ToEdge)
                ),
            ]
        );
}

/// <summary>One pair copula of a vine.</summary>
/// <param name="Perils">The two perils. The first is the copula's first argument.</param>
/// <param name="Given">
/// The perils that the pair is conditioned on: none in tree 1, one in tree 2, and so on.
/// </param>
/// <param name="Copula">Their copula.</param>
internal sealed record EdgeSpec(
    IReadOnlyList<string> Perils,
    IReadOnlyList<string>? Given,
    CopulaSpec Copula
)
{
    public static EdgeSpec Of(VineEdge edge) =>
        new([edge.First, edge.Second], edge.Given, CopulaSpec.Of(edge.Copula));

    public VineEdge ToEdge() =>
        Perils is [var first, var second]
            ? new(first, second, Given ?? [], ProblemException.Within("copula", Copula.ToPair))
            : throw ProblemException.Impossible(
                "not-a-vine",
                "perils",
                $"An edge joins two perils, and {Perils.Count} are listed."
            );
}
