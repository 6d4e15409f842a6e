using CopulaService.Domain;
using CopulaService.Domain.Registry;
using nietras.SeparatedValues;

namespace CopulaService.Infrastructure.Datasets.Formats;

/// <summary>Delimited text with RFC 4180 quoting and any line ending, or as R writes it.</summary>
internal sealed class CsvRowReader : IRowReader
{
    private readonly StreamReader _text;
    private readonly SepReader _rows;
    private readonly bool _hasRowNames;

    // 1 while on a header that lacks a cell for the row names.
    private int _shift;
    private bool _hasQuotes;

    private CsvRowReader(StreamReader text, char delimiter, bool hasSepLine, bool hasRowNames)
    {
        (_text, _hasRowNames) = (text, hasRowNames);
        if (hasSepLine)
        {
            _text.ReadLine();
        }

        var options = Sep.New(delimiter)
            .Reader(defaults => defaults with { HasHeader = false, DisableColCountCheck = true });
        try
        {
            _rows = options.From(
                new StrayQuotes(
                    _text,
                    delimiter.ToString(),
                    hasEscapes: hasRowNames || delimiter == ' '
                )
            );
        }
        catch (NotSupportedException)
        {
            throw EndlessRow(RowNumber + 1);
        }
    }

    public int RowNumber { get; private set; }

    public int CellCount => _rows.Current.ColCount + _shift;

    public ReadOnlySpan<char> this[int cell]
    {
        get
        {
            var value = cell < _shift ? [] : _rows.Current[cell - _shift].Span;
            value = value is [> ' ' and < '\x7F', ..] and [.., > ' ' and < '\x7F']
                ? value
                : value.Trim();
            return _hasQuotes ? Unquote(value) : value;
        }
    }

    public static TableFile Open(TextFile text, string sample, ReadOptions options)
    {
        var declared = Delimiters.Declared(sample);
        var delimiter = options.Delimiter
            ?? declared
            ?? Delimiters.Detect(sample, Math.Max(1, options.HeaderRow ?? 1));
        var hasRowNames =
            options.HeaderRow is null or 1
            && !char.IsControl(sample.FirstOrDefault())
            && Delimiters.HasRowNames(sample, delimiter);
        return new(
            new("csv") { Encoding = text.EncodingName, Delimiter = delimiter.ToString() },
            () => new CsvRowReader(text.OpenReader(), delimiter, declared is not null, hasRowNames),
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
            throw EndlessRow(RowNumber + 1);
        }

        RowNumber++;
        _shift = _hasRowNames && RowNumber == 1 ? 1 : 0;
        _hasQuotes = _rows.Current.Span.ContainsAny('"', StrayQuotes.Hidden, '\0');
        if (_hasQuotes && _rows.Current.Span.Contains('\0'))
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

    private ReadOnlySpan<char> Unquote(ReadOnlySpan<char> value)
    {
        if (!value.Contains('"'))
        {
            return value.Contains(StrayQuotes.Hidden)
                ? value.ToString().Replace(StrayQuotes.Hidden, '"')
                : value;
        }

        if (value is ['"', .. var inner, '"'] && inner.Count('"') == 2 * inner.Count("\"\""))
        {
            return inner.ContainsAny('"', StrayQuotes.Hidden)
                ? inner
                    .ToString()
                    .Replace("\"\"", "\"", StringComparison.Ordinal)
                    .Replace($"\\{StrayQuotes.Hidden}", "\"", StringComparison.Ordinal)
                    .Trim()
                : inner.Trim();
        }

        var shown = value.ToString().Replace(StrayQuotes.Hidden, '"');
        throw ProblemException.Impossible(
            "unbalanced-quotes",
            null,
            $"The file's row {RowNumber} has a stray or unclosed quote at {UserText.Quote(shown)}. "
                + "Put the whole cell in quotes, and double each quote inside it."
        );
    }

    public static ProblemException EndlessRow(int row) =>
        ProblemException.Impossible(
            "row-too-long",
            null,
            $"The file's row {row} runs on for millions of characters. "
                + "Look for an unclosed quote or missing line breaks."
        );
}
