using System.Buffers;
using System.Globalization;
using System.Net.Mime;
using System.Text;
using System.Text.RegularExpressions;
using CopulaService.Domain;

namespace CopulaService.Api.Platform.Http;

/// <summary>
/// A table served as text/csv. Cells are text, numbers or null; rows are written as they are
/// enumerated.
/// </summary>
internal sealed partial class CsvTable(
    IEnumerable<string> header,
    IAsyncEnumerable<IEnumerable<object?>> rows
) : Answer
{
    // Semicolons and tabs separate cells in some locales.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\"\r\n;\t");

    public CsvTable(IEnumerable<string> header, IEnumerable<IEnumerable<double>> rows)
        : this(header, rows.Select(row => row.Cast<object?>())) { }

    public CsvTable(IEnumerable<string> header, IEnumerable<IEnumerable<object?>> rows)
        : this(header, rows.ToAsyncEnumerable()) { }

    public override string ContentType => $"{MediaTypeNames.Text.Csv}; charset=utf-8";

    /// <summary>
    /// A CSV table has no place for warnings, so this response header lists their codes.
    /// </summary>
    public static (string Name, string Value) WarningCodes(IEnumerable<Warning> warnings) =>
        ("Warning-Codes", string.Join(", ", warnings.Select(warning => warning.Code).Distinct()));

    public override async Task WriteAsync(Stream body, CancellationToken cancellation)
    {
        await using var writer = new StreamWriter(
            body,
            new UTF8Encoding(false),
            bufferSize: 1 << 14,
            leaveOpen: true
        );
        await foreach (var row in rows.Prepend(header))
        {
            await writer.WriteAsync(
                $"{string.Join(',', row.Select(Cell))}\r\n".AsMemory(),
                cancellation
            );
        }
    }

    private static string? Cell(object? value) =>
        value switch
        {
            double number => double.IsFinite(number)
                ? number.ToString(CultureInfo.InvariantCulture)
                : null,
            null or int or long => Convert.ToString(value, CultureInfo.InvariantCulture),
            _ => Text(Convert.ToString(value, CultureInfo.InvariantCulture)!),
        };

    private static string Text(string text)
    {
        text = FormulaStart().Replace(text, "'");
        return text.AsSpan().ContainsAny(NeedQuotes)
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;
    }

    // A spreadsheet treats a cell as a formula if it starts with - = + or @, or their full-width
    // forms, unless an apostrophe comes first. A spreadsheet that splits lines at semicolons or
    // tabs ignores our quotes, so this also matches after those and after line breaks.
    [GeneratedRegex("""(?<=^|[;\t\r\n])(?=(?:[^\S\t\r\n]|")*[-=+@－＝＋＠])|^(?=[\t\r])""")]
    private static partial Regex FormulaStart();
}
