using CopulaService.Domain.Copulas;

namespace CopulaService.Domain.Vines;

/// <summary>
/// One column of an R-vine array: a peril and its edge in each tree, from tree 1 up. Each edge is
/// conditioned on the peril's partners in the edges before it.
/// </summary>
internal sealed record VineColumn(string Peril, IReadOnlyList<VineEdge> Edges);

/// <summary>
/// Lays a vine out as the columns of an R-vine array, in which a peril's partners all come after
/// it.
/// </summary>
internal static class VineColumns
{
    /// <summary>
    /// The columns, covering every tree up to the last that has a listed edge, and at least tree 1.
    /// Edges that were left out appear as independent.
    /// </summary>
    public static List<VineColumn> Of(Vine vine)
    {
        var trees = vine.Edges.Select(edge => edge.Tree).DefaultIfEmpty(1).Max();
        var listed = vine.Links.Zip(vine.Edges).ToDictionary();
        var links = vine
            .CompletedLinks.Where(link => link.Given.Count < trees)
            .OrderBy(link => link.Given.Count)
            .ToList();
        var remaining = vine.PositionsInOrder.ToList();
        var columns = new List<VineColumn>();
        while (remaining.Count > 0)
        {
            // A peril can go next if it is a leaf of every tree. Among those, prefer one that is
            // the first argument of its edges. A vine that was imported from an array is then
            // exported with no edge transposed.
            var (peril, own) = remaining
                .Select(peril =>
                    (Peril: peril, Links: links.FindAll(link => link.Span.Contains(peril)))
                )
                .Where(entry => entry.Links.Count == Math.Min(trees, remaining.Count - 1))
                .MinBy(entry =>
                    entry.Links.Count(link => link.First != entry.Peril && listed.ContainsKey(link))
                );
            columns.Add(
                new(
                    vine.Names[peril],
                    own.ConvertAll(link =>
                        listed.GetValueOrDefault(link)
                        ?? Vine.EdgeOf(link, vine.Names, PairCopula.Independent)
                    )
                )
            );
            links.RemoveAll(own.Contains);
            remaining.Remove(peril);
        }

        return columns;
    }
}
