using CopulaService.Api.Platform.Operations;
using CopulaService.Api.Platform.Versions;
using CopulaService.Domain;
using CopulaService.Domain.Copulas;
using CopulaService.Domain.Models.Documents;
using CopulaService.Domain.Vines;

namespace CopulaService.Api.Kinds.Vines;

/// <summary>
/// The vine structure to keep, while each edge's family and parameters are fitted afresh. Give
/// either `edges` or `like`.
/// </summary>
/// <param name="Edges">The edges to fit. Those that are left out are independent.</param>
/// <param name="Like">A version of the same perils, whose edges are kept.</param>
internal sealed record StructureSpec(
    IReadOnlyList<StructureEdge>? Edges = null,
    ModelSpec? Like = null
)
{
    public static StructureSpec Of(Vine vine) =>
        new([
            .. vine.Edges.Select(edge => new StructureEdge([edge.First, edge.Second], edge.Given)),
        ]);

    /// <summary>
    /// Returns a vine with these edges, and the structure to record with the fit. The record lists
    /// the edges, and names any version by its number instead of an alias.
    /// </summary>
    public async Task<(Vine Vine, StructureSpec Resolved)> ResolveAsync(
        IReadOnlyList<string> perils,
        PreparedModels models,
        CheckContext check
    )
    {
        if (Edges is null == Like is null)
        {
            throw ProblemException.Malformed(
                "missing-field",
                "structure",
                "Give either edges or like."
            );
        }

        if (Like is null)
        {
            return (VineOf(perils, Edges!), this);
        }

        var version = await check.VersionAsync(Like);
        var own = models.VineOf(version).Model.Vine;
        if (!own.Perils.ToHashSet().SetEquals(perils))
        {
            throw ProblemException.Impossible(
                "perils-differ",
                "structure.like",
                $"Version {version.Version} of '{version.Model}' has the perils "
                    + $"{string.Join(", ", own.Perils)}. "
                    + "Fit exactly those, or list the edges to keep in structure.edges."
            );
        }

        var edges = Of(own).Edges!;
        return (VineOf(perils, edges), new(edges, new(version.Model, $"{version.Version}")));
    }

    private static Vine VineOf(IReadOnlyList<string> perils, IEnumerable<StructureEdge> edges) =>
        ProblemException.Within(
            "structure",
            new VineSpec(
                perils,
                [
                    .. edges.Select(edge => new EdgeSpec(
                        edge.Perils,
                        edge.Given,
                        CopulaSpec.Of(PairCopula.Independent)
                    )),
                ]
            ).ToVine
        );
}

/// <summary>One edge of a vine, without its copula.</summary>
/// <param name="Perils">The two perils. The first is the copula's first argument.</param>
/// <param name="Given">
/// The perils that the pair is conditioned on: none in tree 1, one in tree 2, and so on.
/// </param>
internal sealed record StructureEdge(
    IReadOnlyList<string> Perils,
    IReadOnlyList<string>? Given = null
);
