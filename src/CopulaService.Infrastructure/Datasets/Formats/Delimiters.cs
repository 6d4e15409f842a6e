using System.Text.RegularExpressions;
using CopulaService.Domain;

namespace CopulaService.Infrastructure.Datasets.Formats;

/// <summary>Finds what separates the cells of a text file.</summary>
internal static partial class Delimiters
{
    public static IReadOnlyList<(char Mark, string Name)> All { get; } =
    [(',', "comma"), (';', "semicolon"), ('\t', "tab"), ('|', "bar")];

    /// <summary>The delimiter that Excel's sep= line gives, if the file starts with one.</summary>
    public static char? Declared(string sample) =>
        SepLine().Match(sample) is { Success: true } line ? line.Groups[1].Value[0] : null;

    /// <summary>
    /// The mark that most lines hold the same number of. A decimal comma loses, since the header
    /// lacks it.
    /// </summary>
    public static char Detect(string sample, int fromRow)
    {
        // A quoted cell is one character here, whatever marks and line breaks it holds.
        var unquoted = string.Join('"', sample.Split('"').Where((_, part) => part % 2 == 0));
        var lines = unquoted
            .Replace("\r\n", "\n", StringComparison.Ordinal)
            .Split('\r', '\n')
            .Skip(fromRow - 1)
            .Where(line => line.Length > 0)
            .ToList();
        var ranked = All.Select(delimiter =>
                (delimiter.Mark, delimiter.Name, Lines: Agreeing(lines, delimiter.Mark))
            )
            .OrderByDescending(delimiter => delimiter.Lines)
            .ToList();
        if (ranked[0].Lines > 1 && ranked[0].Lines == ranked[1].Lines)
        {
            throw ProblemException.Impossible(
                "ambiguous-delimiter",
                "delimiter",
                $"The cells could be separated by {ranked[0].Name}s or by {ranked[1].Name}s. "
                    + $"Upload with delimiter={ranked[0].Name} or delimiter={ranked[1].Name}."
            );
        }

        // On one line alone, a mark counts only if that is the header.
        return ranked[0].Lines > 1
            ? ranked[0].Mark
            : All.MaxBy(delimiter => lines.FirstOrDefault().AsSpan().Count(delimiter.Mark)).Mark;
    }

    private static int Agreeing(List<string> lines, char mark) =>
        lines
            .CountBy(line => line.AsSpan().Count(mark))
            .Where(group => group.Key > 0)
            .Select(group => group.Value)
            .DefaultIfEmpty()
            .Max();

    [GeneratedRegex("""\A"?sep=([,;\t|])"?[,;\t| ]*[\r\n]""", RegexOptions.IgnoreCase)]
    private static partial Regex SepLine();
}
