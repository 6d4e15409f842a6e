using System.Globalization;

namespace CopulaService.Domain.Registry;

/// <summary>
/// Picks one version of a model: by number, by alias or, with neither, the latest.
/// </summary>
internal readonly record struct ModelReference
{
    public const string LatestName = "latest";

    public static ModelReference Latest => default;

    public int? Number { get; private init; }

    public string? Alias { get; private init; }

    public static ModelReference To(int number) => new() { Number = number };

    public static ModelReference Parse(string text, string field = "ref")
    {
        if (text.Equals(LatestName, StringComparison.OrdinalIgnoreCase))
        {
            return Latest;
        }

        if (int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number))
        {
            return To(number);
        }

        return Names.IsValid(text) && !text.All(char.IsAsciiDigit)
            ? new() { Alias = text }
            : throw ProblemException.Malformed(
                "invalid-reference",
                field,
                $"{UserText.Quote(text)} cannot name a version. "
                    + "Give a version number, 'latest' or an alias."
            );
    }

    public override string ToString() =>
        Alias ?? Number?.ToString(CultureInfo.InvariantCulture) ?? LatestName;
}
