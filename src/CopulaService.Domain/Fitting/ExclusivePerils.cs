namespace CopulaService.Domain.Fitting;

/// <summary>
/// Finds three or more perils that never claim together, as in a table with one row a claim. No
/// vine can express that: keeping two perils away from a third pushes them onto each other, and
/// would price them as strongly dependent.
/// </summary>
internal static class ExclusivePerils
{
    // Where so many joint claims are due, there are none by chance less than once in a thousand.
    private const double FewestDue = 7;

    // A stray row or two does not make such a table one of policies.
    private const double StrayShare = 0.01;

    /// <summary>Their names, in order of name.</summary>
    /// <param name="counts">
    /// For each pair of perils, lower index first; null if no row observed both.
    /// </param>
    public static List<string> Among(
        IReadOnlyList<string> perils,
        IReadOnlyDictionary<(int First, int Second), PairCount?> counts
    )
    {
        var all = Enumerable.Range(0, perils.Count).ToList();
        var found = new HashSet<int>();
        if (
            perils.Count >= 3
            && counts.Keys.Sum(pair => Missed(pair.First, pair.Second)) >= FewestDue
        )
        {
            found.UnionWith(all);
        }

        foreach (
            var (a, b) in counts.Keys.Where(pair => Missed(pair.First, pair.Second) >= FewestDue)
        )
        {
            foreach (
                var c in all.Where(c =>
                    c > b && Missed(a, c) >= FewestDue && Missed(b, c) >= FewestDue
                )
            )
            {
                found.UnionWith([
                    a,
                    b,
                    c,
                    .. all.Where(other =>
                        Missed(a, other) + Missed(b, other) + Missed(c, other) >= FewestDue
                    ),
                ]);
            }
        }

        return [.. found.Select(peril => perils[peril]).Order(StringComparer.Ordinal)];

        // The joint claims that independence would give a pair that has none, or else NaN.
        double Missed(int a, int b) =>
            a != b
            && counts[(Math.Min(a, b), Math.Max(a, b))] is { } count
            && count.Observed <= StrayShare * count.Independent
                ? count.Independent * count.EffectiveRows
                : double.NaN;
    }

    public static IEnumerable<Warning> Warnings(List<string> exclusive) =>
        exclusive.Count == 0
            ? []
            :
            [
                new(
                    "exclusive-perils",
                    $"The perils {string.Join(", ", exclusive.Select(peril => $"'{peril}'"))} never, or almost never, claim in the same row. "
                        + "No vine can express that, so they are stored as independent. "
                        + "If each row is one claim, make a table with one row "
                        + "a policy by POST /v1/datasets/from-claims, and fit that."
                ),
            ];
}
