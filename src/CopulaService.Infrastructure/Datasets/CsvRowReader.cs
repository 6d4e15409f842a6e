using System.Text;
using CopulaService.Domain;
using CopulaService.Domain.Registry;
using nietras.SeparatedValues;

namespace CopulaService.Infrastructure.Datasets;

/// <summary>Comma-separated UTF-8 text with RFC 4180 quoting and any line ending.</summary>
internal sealed class CsvRowReader : IRowReader
{
    private const char Undecodable = '\uFFFD';

    private static readonly (char Mark, string Name)[] OtherDelimiters = [(';', "semicolons"), ('\t', "tabs"), ('|', "bars")];

    private readonly StreamReader _text;
    private readonly SepReader _rows;
    private bool _delimiterChecked;

    public CsvRowReader(Stream file)
    {
        _text = new StreamReader(file, Encoding.UTF8, detectEncodingFromByteOrderMarks: false, bufferSize: 1 << 16, leaveOpen: true);
        var options = Sep.New(',').Reader(defaults => defaults with { HasHeader = false, DisableColCountCheck = true });
        try
        {
            _rows = options.From(_text);
        }
        catch (NotSupportedException)
        {
            throw EndlessRow();
        }
    }

    public int RowNumber { get; private set; }

    public int CellCount => _rows.Current.ColCount;

    public ReadOnlySpan<char> this[int cell]
    {
        get
        {
            var value = _rows.Current[cell].Span.Trim();
            return value.Contains('"') ? Unquote(value) : value;
        }
    }

    public bool MoveNext()
    {
        try
        {
            if (!_rows.MoveNext())
            {
                return false;
            }
        }
        catch (NotSupportedException)
        {
            throw EndlessRow();
        }

        RowNumber++;
        var row = _rows.Current.Span;
        if (row.ContainsAny(Undecodable, '\0'))
        {
            throw ProblemException.Impossible("unsupported-encoding", null,
                $"The file's row {RowNumber} holds bytes that are not UTF-8 text, as in a binary or Windows-1252 file. "
                + "Save it as UTF-8 (in Excel, \"CSV UTF-8\").");
        }

        if (!_delimiterChecked && !row.IsWhiteSpace())
        {
            RequireCommas(row);
            _delimiterChecked = true;
        }

        return true;
    }

    public FileFormat Describe(int headerRow) => new("csv", "utf-8", ",", headerRow);

    public void Dispose()
    {
        _rows.Dispose();
        _text.Dispose();
    }

    private static void RequireCommas(ReadOnlySpan<char> header)
    {
        if (header.TrimStart('"').StartsWith("sep=", StringComparison.OrdinalIgnoreCase))
        {
            throw ProblemException.Impossible("unsupported-delimiter", null,
                "The file starts with Excel's sep= line. Remove that line, and separate the cells with commas.");
        }

        var unquoted = string.Concat(header.ToString().Split('"').Where((_, part) => part % 2 == 0));
        var commas = unquoted.AsSpan().Count(',');
        foreach (var (mark, name) in OtherDelimiters)
        {
            if (unquoted.AsSpan().Count(mark) >= Math.Max(1, commas))
            {
                throw ProblemException.Impossible("unsupported-delimiter", null,
                    $"The header is separated by {name}. Save the file with commas between cells and a point for decimals.");
            }
        }
    }

    /// <summary>The parser takes any quote as the start of quoted text, so a stray one would silently swallow the rows after it.</summary>
    private ReadOnlySpan<char> Unquote(ReadOnlySpan<char> value)
    {
        if (value is ['"', .. var inner, '"'] && inner.Count('"') == 2 * inner.Count("\"\""))
        {
            return (inner.Contains('"') ? inner.ToString().Replace("\"\"", "\"", StringComparison.Ordinal) : inner).Trim();
        }

        throw ProblemException.Impossible("unbalanced-quotes", null,
            $"The file's row {RowNumber} has a stray or unclosed quote at {UserText.Quote(value)}. "
            + "Put the whole cell in quotes, and double each quote inside it.");
    }

    private ProblemException EndlessRow() => ProblemException.Impossible("row-too-long", null,
        $"The file's row {RowNumber + 1} runs on for millions of characters. Look for an unclosed quote or missing line breaks.");
}
