using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using CopulaService.Domain;

namespace CopulaService.Infrastructure.Datasets.Formats;

/// <summary>
/// A result as psql, sqlcmd, SSMS or mysql prints it: a header, a line of dashes, the rows, and
/// perhaps their count.
/// </summary>
/// <param name="isFixed">
/// Whether columns are known only by their positions, because spaces both separate and pad them.
/// </param>
internal sealed partial class RuledText(StreamReader text, Rule rule, int headerRow, bool isFixed)
    : IRowReader
{
    public const string Format = "ruled-text";

    private const int LinesAboveRule = 20;
    private const int LinesBelowCount = 5;
    private const int LongestLine = 1 << 24;

    private readonly StringBuilder _line = new();
    private string[] _cells = [];
    private int _rows;
    private int _blankRows;

    public int RowNumber { get; private set; }

    public int CellCount => _cells.Length;

    public ReadOnlySpan<char> this[int cell] => Cells.Trimmed(_cells[cell], RowNumber);

    /// <summary>Null if the text has no line of dashes under a header.</summary>
    public static TableFile? TryOpen(TextFile text, string sample, ReadOptions options)
    {
        var lines = TextFile.WholeLines(sample, sample);
        for (var index = 1; index < Math.Min(LinesAboveRule, lines.Length - 1); index++)
        {
            if (Rule.Parse(lines[index]) is not { } rule || lines[index - 1].Trim().Length == 0)
            {
                continue;
            }

            var rows = lines
                .Skip(index + 1)
                .TakeWhile(line => !RowCount().IsMatch(line))
                .Where(line => line.Length > 0 && Rule.Parse(line) is null)
                .ToList();
            var isFixed =
                rule.Separator == ' '
                && rule.Aligns(lines[index - 1])
                && rows.TrueForAll(rule.Aligns);
            if (
                !Underlines(rule, lines[index - 1], rows, isFixed)
                || options.Delimiter is { } stated && stated != rule.Separator
            )
            {
                continue;
            }

            var headerRow = index;
            return new(
                new(Format) { Encoding = text.EncodingName, Delimiter = rule.Separator.ToString() },
                () => new RuledText(text.OpenReader(), rule, headerRow, isFixed),
                text.Warnings
            )
            {
                HeaderRow = headerRow,
            };
        }

        return null;
    }

    public bool IsTyped(int cell) => false;

    public bool MoveNext()
    {
        while (ReadLine() is { } line)
        {
            if (RowNumber > headerRow && RowCount().Match(line) is { Success: true } count)
            {
                RequireEnd(count.Groups["rows"].Value);
                return false;
            }

            // The rule comes again as the top and the bottom of a box.
            if (RowNumber == headerRow + 1 || (rule.IsBoxed && Rule.Parse(line) is not null))
            {
                continue;
            }

            _cells =
                RowNumber < headerRow || line.Length == 0 ? [line]
                : (isFixed || rule.Separator != ' ') && rule.Aligns(line) ? rule.Cut(line)
                : rule.Split(line);
            _rows += RowNumber > headerRow && line.Length > 0 ? 1 : 0;
            _blankRows += RowNumber > headerRow && line.Length == 0 ? 1 : 0;
            return true;
        }

        return false;
    }

    public void Dispose() => text.Dispose();

    /// <summary>
    /// Whether the rule is a header's. Dashes can also underline the title of a CSV file, or stand
    /// in a row of its data.
    /// </summary>
    private static bool Underlines(Rule rule, string header, List<string> rows, bool isFixed) =>
        rule.Gaps.Length == 0
            ? rows.Count > 0
                && rows.TrueForAll(row =>
                    NumberText.Parse(row.AsSpan().Trim()).IsNumber
                    || Cells.IsMissing(row.AsSpan().Trim())
                )
            : (isFixed || header.Count(rule.Separator) == rule.Gaps.Length)
                && !header.Contains('"')
                && !rule.Split(header).Any(name => NumberText.Parse(name.AsSpan().Trim()).IsNumber);

    // "(12 rows)", "(12 Zeilen betroffen)" or "12 rows in set (0.01 sec)".
    [GeneratedRegex(
        @"\A(\((?<rows>[0-9]{1,9}) ?\p{L}[^|,;\t]{0,40}\)|(?<rows>[0-9]{1,9}) rows? in set.*)\s*\z"
    )]
    private static partial Regex RowCount();

    private void RequireEnd(string stated)
    {
        var count = int.Parse(stated, CultureInfo.InvariantCulture);
        if (count < _rows || count > _rows + _blankRows)
        {
            throw ProblemException.Impossible(
                "ragged-row",
                null,
                $"The file's row {RowNumber} counts {count} rows, but {_rows} lines "
                    + "stand above it. A cell may hold a line break, or lines may be lost. "
                    + "Export the result as CSV."
            );
        }

        for (var lines = 0; ReadLine() is { } line; )
        {
            if (line.Length > 0 && (++lines > LinesBelowCount || Rule.Parse(line) is not null))
            {
                throw FileFormats.Unsupported(
                    $"the output of several queries, with more at row {RowNumber}",
                    "Save one result alone."
                );
            }
        }
    }

    // The runtime's own ReadLine would hold a line of any length.
    private string? ReadLine()
    {
        _line.Clear();
        int next;
        while ((next = text.Read()) is >= 0 and not ('\n' or '\r'))
        {
            if (_line.Append((char)next).Length > LongestLine)
            {
                throw CsvRowReader.EndlessRow(RowNumber + 1);
            }
        }

        if (next == '\r' && text.Peek() == '\n')
        {
            text.Read();
        }

        RowNumber++;
        return next < 0 && _line.Length == 0 ? null : _line.ToString();
    }
}
