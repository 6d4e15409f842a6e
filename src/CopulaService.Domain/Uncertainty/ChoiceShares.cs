using System.Text.Json.Serialization;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Uncertainty;

/// <summary>How often one family was chosen.</summary>
/// <param name="Family">The family.</param>
/// <param name="Rotation">Its rotation, if it is a copula.</param>
/// <param name="Share">Of the replicates that had this edge or peril, the share that chose
/// it.</param>
internal sealed record FamilyShare(
    string Family,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] int? Rotation,
    double Share
)
{
    /// <summary>Each distinct choice with its share, the commonest first.</summary>
    public static List<FamilyShare> Among(IReadOnlyList<(string Family, int? Rotation)> choices) =>
        [
            .. choices
                .CountBy(choice => choice)
                .OrderByDescending(choice => choice.Value)
                .ThenBy(choice => choice.Key.Family, StringComparer.Ordinal)
                .ThenBy(choice => choice.Key.Rotation)
                .Select(choice => new FamilyShare(
                    choice.Key.Family,
                    choice.Key.Rotation,
                    (double)choice.Value / choices.Count
                )),
        ];
}

/// <summary>How often the replicates chose one edge, and which families for it.</summary>
/// <param name="Tree">Its tree, from 1.</param>
/// <param name="Perils">Its two perils.</param>
/// <param name="Given">The perils that it is conditioned on.</param>
/// <param name="InVersion">Whether the version itself has this edge.</param>
/// <param name="Share">The share of replicates that have it, with any family.</param>
/// <param name="Families">Their families, the commonest first.</param>
internal sealed record EdgeShare(
    int Tree,
    IReadOnlyList<string> Perils,
    IReadOnlyList<string> Given,
    bool InVersion,
    double Share,
    IReadOnlyList<FamilyShare> Families
)
{
    // Higher trees can be built in very many ways, most of which one replicate alone chooses.
    private const double LeastShareOfRival = 0.05;

    /// <summary>
    /// The model's own edges, and the others that replicates often chose, tree by tree.
    /// </summary>
    public static List<EdgeShare> AllOf(Vine vine, IReadOnlyList<VineModel> replicates)
    {
        var own = vine.Links.Zip(vine.Edges).ToDictionary();
        var chosen = replicates
            .SelectMany(replicate => replicate.Vine.Links.Zip(replicate.Vine.Edges))
            .ToLookup(edge => edge.First, edge => edge.Second);
        return
        [
            .. from link in vine.Links.Union(chosen.Select(edges => edges.Key))
            let edges = chosen[link].ToList()
            let share = (double)edges.Count / replicates.Count
            where own.ContainsKey(link) || share >= LeastShareOfRival
            let edge = own.GetValueOrDefault(link) ?? edges[0]
            orderby edge.Tree, share descending
            select new EdgeShare(
                edge.Tree,
                [edge.First, edge.Second],
                edge.Given,
                own.ContainsKey(link),
                share,
                FamilyShare.Among(
                    edges.ConvertAll(other => (other.Copula.Family, (int?)other.Copula.Rotation))
                )
            ),
        ];
    }
}
