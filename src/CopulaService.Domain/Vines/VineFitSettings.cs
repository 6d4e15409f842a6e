using CopulaService.Domain.Copulas.Fitting;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Vines;

/// <param name="Truncation">
/// The most trees to fit. If null, three are fitted, and then more for as long as each improves the
/// criterion.
/// </param>
/// <param name="Structure">
/// A vine whose edges are kept in place of choosing trees. Its copulas are not used.
/// </param>
internal sealed record VineFitSettings(
    FamilyChoice Choice,
    int? Truncation = null,
    Criterion Criterion = Criterion.Bic,
    Vine? Structure = null
)
{
    /// <summary>
    /// With no truncation, this many trees are fitted even if they do not improve the criterion.
    /// </summary>
    public const int TreesAlwaysFitted = 3;

    public static VineFitSettings Default { get; } = new(new FamilyChoice());

    public int? Truncation { get; init; } =
        Truncation is { } trees
            ? (int)new Bounds(1, double.PositiveInfinity).Require(trees, "truncation")
            : null;

    /// <summary>
    /// For the fit of a resample: the original's <see cref="FittedVine.Trials"/>, from which its
    /// searches start.
    /// </summary>
    public ILookup<Link, PairFit>? Earlier { get; init; }

    /// <summary>Links to take as the first tree, in place of the strongest.</summary>
    public IReadOnlyList<Link>? FirstTree { get; init; }

    /// <summary>The last tree that may be fitted, or null if the data decide.</summary>
    public int? LastTree =>
        Structure is null
            ? Truncation
            : Math.Min(
                Structure.Edges.Select(edge => edge.Tree).DefaultIfEmpty().Max(),
                Truncation ?? int.MaxValue
            );

    /// <summary>The fewest trees that a fit of this many perils tries.</summary>
    public int FewestTrees(int perils) => Math.Min(LastTree ?? TreesAlwaysFitted + 1, perils - 1);

    /// <summary>The number of edges in the first <see cref="FewestTrees"/> trees.</summary>
    public int EdgesOf(int perils) =>
        Enumerable.Range(1, FewestTrees(perils)).Sum(tree => perils - tree);
}
