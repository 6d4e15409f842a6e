using System.Buffers;

namespace CopulaService.Domain.Registry;

/// <summary>
/// The names that appear in URLs, limited to characters that never need escaping there.
/// </summary>
internal static class Names
{
    private const int MaxLength = 100;

    private static readonly SearchValues<char> Allowed = SearchValues.Create(
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789._-"
    );

    public static bool IsValid(string name) =>
        name.Length is > 0 and <= MaxLength
        && char.IsAsciiLetterOrDigit(name[0])
        && !name.AsSpan().ContainsAnyExcept(Allowed);

    /// <summary>
    /// Returns the name of a model or dataset if it is valid. Otherwise it throws a problem that
    /// names <paramref name="field"/>.
    /// </summary>
    public static string Require(string name, string field) =>
        IsValid(name)
            ? name
            : throw ProblemException.Impossible(
                "invalid-name",
                field,
                $"{UserText.Quote(name)} is not a valid name. Use 1 to {MaxLength} letters, "
                    + "digits, dots, hyphens or underscores, "
                    + "starting with a letter or digit."
            );

    /// <summary>
    /// An alias shares its place in a URL with version numbers and <c>latest</c>, so it may look
    /// like neither.
    /// </summary>
    public static string RequireAlias(string alias, string field)
    {
        Require(alias, field);
        return
            !alias.All(char.IsAsciiDigit)
            && !alias.Equals(ModelReference.LatestName, StringComparison.OrdinalIgnoreCase)
            ? alias
            : throw ProblemException.Impossible(
                "invalid-name",
                field,
                $"'{alias}' already names a version. Choose an alias that is neither a number nor "
                    + "'latest', such as 'production'."
            );
    }
}
