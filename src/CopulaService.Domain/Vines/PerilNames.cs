namespace CopulaService.Domain.Vines;

internal static class PerilNames
{
    private const int LongestName = 200;

    public static ProblemException Unknown(
        string peril,
        IEnumerable<string> perils,
        string field
    ) =>
        ProblemException.Impossible(
            "unknown-peril",
            field,
            $"'{peril}' is not one of the perils, which are {string.Join(", ", perils)}."
        );

    /// <summary>Refuses a list that cannot name the perils of a vine.</summary>
    public static void Require(IReadOnlyList<string> perils, string field)
    {
        if (perils.Count is < 2 or > PerilSet.Capacity)
        {
            throw ProblemException.Impossible(
                "out-of-range",
                field,
                $"A vine joins 2 to {PerilSet.Capacity} perils, and {perils.Count} are listed."
            );
        }

        RequireDistinct(perils, field);
    }

    /// <summary>Refuses a name that is not valid, or that is listed twice.</summary>
    public static void RequireDistinct(IReadOnlyList<string> perils, string field)
    {
        var seen = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        for (var i = 0; i < perils.Count; i++)
        {
            if (
                string.IsNullOrWhiteSpace(perils[i])
                || perils[i].Length > LongestName
                || perils[i].Any(char.IsControl)
            )
            {
                throw ProblemException.Impossible(
                    "invalid-name",
                    $"{field}[{i}]",
                    $"A peril's name takes 1 to {LongestName} characters, none of them a control "
                        + "character."
                );
            }

            if (!seen.Add(perils[i].Trim()))
            {
                throw ProblemException.Impossible(
                    "duplicate-peril",
                    $"{field}[{i}]",
                    $"'{perils[i]}' is listed twice. List each peril once."
                );
            }
        }
    }
}
