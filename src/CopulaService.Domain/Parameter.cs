namespace CopulaService.Domain;

/// <summary>A named number that picks one member of a family of copulas or distributions.</summary>
/// <param name="MatrixName">
/// The name of the matrix that may be given instead of this parameter, with a value for each pair
/// of variables. It is null if there is no such matrix.
/// </param>
internal sealed record Parameter(
    string Name,
    Bounds Bounds,
    string Meaning,
    string? MatrixName = null
)
{
    /// <summary>
    /// Checks the given values and returns them in the order of <paramref name="parameters"/>. A
    /// missing or unknown parameter is refused.
    /// </summary>
    public static double[] Read(
        string family,
        IReadOnlyList<Parameter> parameters,
        IReadOnlyDictionary<string, double>? given
    )
    {
        RequireKnown(family, parameters, given?.Keys ?? []);
        return
        [
            .. parameters.Select(parameter =>
                given is not null && given.TryGetValue(parameter.Name, out var value)
                    ? parameter.Bounds.Require(value, $"parameters.{parameter.Name}")
                    : throw ProblemException.Malformed(
                        "missing-field",
                        $"parameters.{parameter.Name}",
                        $"This parameter is required. {Takes(family, parameters)}"
                    )
            ),
        ];
    }

    public static void RequireKnown(
        string family,
        IReadOnlyList<Parameter> parameters,
        IEnumerable<string> names
    )
    {
        if (
            names.FirstOrDefault(name => !parameters.Any(parameter => parameter.Name == name)) is
            { } unknown
        )
        {
            throw ProblemException.Malformed(
                "unknown-parameter",
                $"parameters.{unknown}",
                $"No such parameter. {Takes(family, parameters)}"
            );
        }
    }

    private static string Takes(string family, IReadOnlyList<Parameter> parameters)
    {
        var names = parameters
            .Select(p => p.MatrixName is null ? p.Name : $"{p.Name} (or {p.MatrixName})")
            .DefaultIfEmpty("none");
        return $"{family} takes {string.Join(", ", names)}.";
    }
}
