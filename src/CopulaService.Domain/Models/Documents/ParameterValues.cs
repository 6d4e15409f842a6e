using System.Text.Json;

namespace CopulaService.Domain.Models.Documents;

/// <summary>
/// Reads and writes a family's <c>parameters</c>: numbers by name, and for a few names a list or a
/// matrix.
/// </summary>
internal static class ParameterValues
{
    /// <summary>
    /// Reads every parameter as a number, except the named ones, which the caller reads as lists or
    /// matrices.
    /// </summary>
    public static Dictionary<string, double> Numbers(
        IReadOnlyDictionary<string, JsonElement>? parameters,
        params string[] except
    ) =>
        parameters
            ?.Where(p => !except.Contains(p.Key))
            .ToDictionary(p => p.Key, p => Number(p.Value, $"parameters.{p.Key}"))
        ?? [];

    public static double[]? List(
        IReadOnlyDictionary<string, JsonElement>? parameters,
        string name
    ) =>
        Given(parameters, name) is { } value
            ? Items(value, $"parameters.{name}", (item, field, _) => Number(item, field))
            : null;

    /// <summary>
    /// A list of rows. The diagonal, which some families ignore, may hold nulls: they are read as
    /// NaN.
    /// </summary>
    public static double[][]? Matrix(
        IReadOnlyDictionary<string, JsonElement>? parameters,
        string name
    ) => Given(parameters, name) is { } value ? Items(value, $"parameters.{name}", Row) : null;

    public static Dictionary<string, JsonElement> Of(
        IReadOnlyDictionary<string, double> numbers,
        params (string Name, object? Value)[] others
    ) =>
        numbers
            .Select(number => (Name: number.Key, Value: (object?)number.Value))
            .Concat(others.Where(other => other.Value is not null))
            .ToDictionary(
                entry => entry.Name,
                entry => JsonSerializer.SerializeToElement(entry.Value)
            );

    private static JsonElement? Given(
        IReadOnlyDictionary<string, JsonElement>? parameters,
        string name
    ) =>
        parameters is not null
        && parameters.TryGetValue(name, out var value)
        && value.ValueKind != JsonValueKind.Null
            ? value
            : null;

    private static double[] Row(JsonElement row, string field, int index) =>
        Items(row, field, (item, path, column) =>
            column == index && item.ValueKind == JsonValueKind.Null
                ? double.NaN
                : Number(item, path)
        );

    private static double Number(JsonElement value, string field) =>
        value.ValueKind == JsonValueKind.Number
        && value.TryGetDouble(out var number)
        && double.IsFinite(number)
            ? number
            : throw ProblemException.Malformed("wrong-type", field, "Give a finite number.");

    private static T[] Items<T>(
        JsonElement value,
        string field,
        Func<JsonElement, string, int, T> read
    ) =>
        value.ValueKind == JsonValueKind.Array
            ? [.. value.EnumerateArray().Select((item, i) => read(item, $"{field}[{i}]", i))]
            : throw ProblemException.Malformed("wrong-type", field, "Give a list.");
}
