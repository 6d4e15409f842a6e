using System.Text.RegularExpressions;
using CopulaService.Domain;

namespace CopulaService.Infrastructure.Datasets.Formats;

/// <summary>Finds what separates the cells of a text file.</summary>
internal static partial class Delimiters
{
    public static IReadOnlyList<(char Mark, string Name)> All { get; } =
    [(',', "comma"), (';', "semicolon"), ('\t', "tab"), ('|', "bar"), (' ', "space")];

    /// <summary>The delimiter that Excel's sep= line gives, if the file starts with one.</summary>
    public static char? Declared(string sample) =>
        SepLine().Match(sample) is { Success: true } line ? line.Groups[1].Value[0] : null;

    /// <summary>
    /// The mark that most lines hold the same number of. A decimal comma loses, since the header
    /// lacks it.
    /// </summary>
    public static char Detect(string sample, int fromRow)
    {
        if (Lines(sample, " ", fromRow) is var spaced && AreSpaced(spaced))
        {
            return ' ';
        }

        var marks = All.Where(delimiter => delimiter.Mark != ' ').ToList();
        var lines = Lines(
            sample,
            string.Concat(marks.Select(delimiter => delimiter.Mark)),
            fromRow
        );
        var ranked = marks
            .Select(delimiter =>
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
            : marks.MaxBy(delimiter => lines.FirstOrDefault().AsSpan().Count(delimiter.Mark)).Mark;
    }

    /// <summary>
    /// Whether the header lacks a name for a first column of row names, as R's write.table leaves
    /// it. Row names are quoted, or else are rising numbers. With commas they must be quoted, since
    /// an unquoted decimal comma also makes each row one cell too long.
    /// </summary>
    public static bool HasRowNames(string sample, char delimiter) =>
        HasRowNames(Lines(sample, delimiter.ToString(), 1, hasEscapes: true), delimiter);

    private static bool HasRowNames(List<string> lines, char delimiter)
    {
        var rows = lines.ConvertAll(line => line.Split(delimiter));
        if (
            rows is not [var header, _, ..]
            || !rows.Skip(1).All(row => row.Length == header.Length + 1)
            || header[0].Length == 0
            || rows.Skip(1).All(row => row[^1].Length == 0)
        )
        {
            return false;
        }

        var numbers = rows.Skip(1)
            .Select(row => int.TryParse(row[0], out var number) ? number : 0)
            .ToList();
        return (header.All(IsQuoted) && rows.All(row => IsQuoted(row[0])))
            || (
                delimiter != ','
                && numbers.Zip(numbers.Prepend(0)).All(pair => pair.First > pair.Second)
            );
    }

    /// <summary>
    /// Spaces are common inside cells, so they separate cells only if the header has no other
    /// delimiter, and every line agrees with it.
    /// </summary>
    private static bool AreSpaced(List<string> lines)
    {
        var rows = lines.ConvertAll(line => line.Split(' '));
        if (rows is not [var header, var first, ..] || lines[0].AsSpan().ContainsAny(",;\t|"))
        {
            return false;
        }

        if (header.All(IsQuoted))
        {
            return header.Length > 1 || HasRowNames(lines, ' ');
        }

        // One column may hold numbers such as 1 234, or keys such as P 1001.
        var data = rows[1..];
        return header.Length > 1
            && !header.Contains("")
            && (data.All(row => row.Length == header.Length) || HasRowNames(lines, ' '))
            && !lines.Skip(1).Any(line => line.AsSpan().ContainsAny(";\t|"))
            && !lines.Skip(1).All(line => NumberText.Parse(line).IsNumber)
            && (
                first.Length > 2
                    ? Enumerable.Range(0, first.Length).Any(IsNumeric)
                    : IsNumeric(0) && IsNumeric(1)
            );

        bool IsNumeric(int column) =>
            data.All(row => NumberText.Parse(row[column]).IsNumber || row[column] == "NA");
    }

    private static bool IsQuoted(string cell) => cell is ['"', ..];

    /// <summary>
    /// The sample's whole lines that are not empty. A quoted cell shrinks to one quote, whatever
    /// marks and line breaks it holds.
    /// </summary>
    private static List<string> Lines(
        string sample,
        string delimiters,
        int fromRow,
        bool hasEscapes = false
    )
    {
        var text = new char[sample.Length];
        using var reader = new StrayQuotes(
            new StringReader(sample),
            delimiters,
            hasEscapes || delimiters == " "
        );
        reader.ReadBlock(text, 0, text.Length);
        var unquoted = string.Join(
            '"',
            new string(text).Split('"').Where((_, part) => part % 2 == 0)
        );
        return
        [
            .. TextFile
                .WholeLines(unquoted, sample)
                .Skip(fromRow - 1)
                .Select(line => delimiters == " " ? line.TrimEnd(' ') : line)
                .Where(line => line.AsSpan().ContainsAnyExcept(' ')),
        ];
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
