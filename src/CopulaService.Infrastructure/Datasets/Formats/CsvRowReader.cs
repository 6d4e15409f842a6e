using CopulaService.Domain;
using CopulaService.Domain.Registry;
using nietras.SeparatedValues;

namespace CopulaService.Infrastructure.Datasets.Formats;

/// <summary>Delimited text with RFC 4180 quoting and any line ending.</summary>
internal sealed class CsvRowReader : IRowReader
{
    private readonly StreamReader _text;
    private readonly SepReader _rows;

    private CsvRowReader(StreamReader text, char delimiter, bool hasSepLine)
    {
        _text = text;
        if (hasSepLine)
        {
            _text.ReadLine();
        }

        var options = Sep.New(delimiter)
            .Reader(defaults => defaults with { HasHeader = false, DisableColCountCheck = true });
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

    public static TableFile Open(TextFile text, string sample, ReadOptions options)
    {
        var declared = Delimiters.Declared(sample);
        var delimiter = options.Delimiter
            ?? declared
            ?? Delimiters.Detect(sample, options.HeaderRow ?? 1);
        return new(
            new("csv") { Encoding = text.EncodingName, Delimiter = delimiter.ToString() },
            () => new CsvRowReader(text.OpenReader(), delimiter, declared is not null),
            text.Warnings
        );
    }

    public bool IsTyped(int cell) => false;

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
        if (_rows.Current.Span.Contains('\0'))
        {
            throw ProblemException.Impossible(
                "unsupported-encoding",
                "encoding",
                $"The file's row {RowNumber} holds a zero byte, as a binary file does. "
                    + "Save it as UTF-8 text, or name its encoding."
            );
        }

        return true;
    }

    public void Dispose()
    {
        _rows.Dispose();
        _text.Dispose();
    }

    /// <summary>
    /// The parser takes any quote as the start of quoted text, so a stray one would silently
    /// swallow the rows after it.
    /// </summary>
    private ReadOnlySpan<char> Unquote(ReadOnlySpan<char> value)
    {
        if (value is ['"', .. var inner, '"'] && inner.Count('"') == 2 * inner.Count("\"\""))
        {
            return (
                inner.Contains('"')
                    ? inner.ToString().Replace("\"\"", "\"", StringComparison.Ordinal)
                    : inner
            ).Trim();
        }

        throw ProblemException.Impossible(
            "unbalanced-quotes",
            null,
            $"The file's row {RowNumber} has a stray or unclosed quote at {UserText.Quote(value)}. "
                + "Put the whole cell in quotes, and double each quote inside it."
        );
    }

    private ProblemException EndlessRow() =>
        ProblemException.Impossible(
            "row-too-long",
            null,
            $"The file's row {RowNumber + 1} runs on for millions of characters. "
                + "Look for an unclosed quote or missing line breaks."
        );
}
