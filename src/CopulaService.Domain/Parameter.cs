namespace CopulaService.Domain;

/// <summary>A named number that picks one member of a family of copulas or distributions.</summary>
internal sealed record Parameter(string Name, Bounds Bounds, string Meaning)
{
    /// <summary>The given values in the order of <paramref name="parameters"/>, each checked; none may be missing or extra.</summary>
    public static double[] Read(string family, IReadOnlyList<Parameter> parameters, IReadOnlyDictionary<string, double>? given)
    {
        if (given?.Keys.FirstOrDefault(name => !parameters.Any(parameter => parameter.Name == name)) is { } unknown)
        {
            throw ProblemException.Malformed("unknown-parameter", $"parameters.{unknown}", $"No such parameter. {Takes()}");
        }

        return [.. parameters.Select(parameter => given is not null && given.TryGetValue(parameter.Name, out var value)
            ? parameter.Bounds.Require(value, $"parameters.{parameter.Name}")
            : throw ProblemException.Malformed("missing-field", $"parameters.{parameter.Name}", $"This parameter is required. {Takes()}"))];

        string Takes() => $"{family} takes {(parameters.Count == 0 ? "none" : string.Join(", ", parameters.Select(p => p.Name)))}.";
    }
}
