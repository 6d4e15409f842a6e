namespace CopulaService.Domain.Fitting;

/// <summary>
/// Finds three or more perils that never claim together, as happens when a table has one row for
/// each claim. No vine can express that. Making two perils avoid a third makes them coincide with
/// each other, so they would be priced as strongly dependent.
/// </summary>
internal static class ExclusivePerils
{
    // If this many joint claims are expected, the probability of seeing none is e^−7, which is
    // below one in a thousand.
    private const double FewestExpected = 7;

    // A pair still counts as exclusive with up to this share of its expected joint claims, so that
    // a few stray rows do not hide the problem.
    private const double StrayShare = 0.01;

    /// <summary>The names of the exclusive perils, sorted.</summary>
    /// <param name="counts">
    /// The joint claims of each pair of perils, lower index first; null if no row observed both.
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
            && counts.Keys.Sum(pair => Expected(pair.First, pair.Second)) >= FewestExpected
        )
        {
            found.UnionWith(all);
        }

        foreach (
            var (a, b) in counts.Keys.Where(pair =>
                Expected(pair.First, pair.Second) >= FewestExpected
            )
        )
        {
            foreach (
                var c in all.Where(c =>
                    c > b && Expected(a, c) >= FewestExpected && Expected(b, c) >= FewestExpected
                )
            )
            {
                found.UnionWith([
                    a,
                    b,
                    c,
                    .. all.Where(other =>
                        Expected(a, other) + Expected(b, other) + Expected(c, other)
                        >= FewestExpected
                    ),
                ]);
            }
        }

        return [.. found.Select(peril => perils[peril]).Order(StringComparer.Ordinal)];

        // For a pair with almost no joint claims, the number expected under independence. For any
        // other pair it is NaN, which fails every comparison above.
        double Expected(int a, int b) =>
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
                    "The perils "
                        + string.Join(", ", exclusive.Select(peril => $"'{peril}'"))
                        + " never, or almost never, claim in the same row. "
                        + "No vine can express that, so they are stored as independent. "
                        + "If each row is one claim, make a table with one row "
                        + "a policy by POST /v1/datasets/from-claims, and fit that."
                ),
            ];
}
