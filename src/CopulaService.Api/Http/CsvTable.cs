using System.Buffers;
using System.Globalization;
using System.Net.Mime;
using System.Text;
using System.Text.RegularExpressions;
using CopulaService.Domain;

namespace CopulaService.Api.Http;

/// <summary>A table served as text/csv. Cells are text, numbers or null; rows are written as they are enumerated.</summary>
internal sealed partial class CsvTable(IEnumerable<string> header, IAsyncEnumerable<IEnumerable<object?>> rows) : IResult
{
    // Semicolons and tabs separate cells in some locales.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\"\r\n;\t");

    public CsvTable(IEnumerable<string> header, IEnumerable<IEnumerable<double>> rows)
        : this(header, rows.Select(row => row.Cast<object?>()))
    {
    }

    public CsvTable(IEnumerable<string> header, IEnumerable<IEnumerable<object?>> rows)
        : this(header, rows.ToAsyncEnumerable())
    {
    }

    /// <summary>What the JSON form says beside its rows.</summary>
    public IEnumerable<(string Name, string Value)> Headers { get; init; } = [];

    public static (string Name, string Value) WarningCodes(IEnumerable<Warning> warnings) =>
        ("Warning-Codes", string.Join(", ", warnings.Select(warning => warning.Code).Distinct()));

    /// <summary>Whether the Accept header names CSV, and does not prefer JSON.</summary>
    public static bool IsWanted(HttpRequest request) =>
        request.QualityOf(MediaTypeNames.Text.Csv) is > 0 and var csv && csv >= request.QualityOf(MediaTypeNames.Application.Json);

    public async Task ExecuteAsync(HttpContext httpContext)
    {
        httpContext.Response.ContentType = $"{MediaTypeNames.Text.Csv}; charset=utf-8";
        foreach (var (name, value) in Headers)
        {
            httpContext.Response.Headers[name] = value;
        }

        await using var writer = new StreamWriter(httpContext.Response.Body, new UTF8Encoding(false), bufferSize: 1 << 14, leaveOpen: true);
        await foreach (var row in rows.Prepend(header))
        {
            await writer.WriteAsync($"{string.Join(',', row.Select(Cell))}\r\n".AsMemory(), httpContext.RequestAborted);
        }
    }

    private static string? Cell(object? value) => value switch
    {
        double number => double.IsFinite(number) ? number.ToString(CultureInfo.InvariantCulture) : null,
        null or int or long => Convert.ToString(value, CultureInfo.InvariantCulture),
        _ => Text(Convert.ToString(value, CultureInfo.InvariantCulture)!),
    };

    private static string Text(string text)
    {
        text = FormulaStart().Replace(text, "'");
        return text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }

    // A spreadsheet runs a cell that starts with one of these signs, or their full-width forms, unless an apostrophe comes first.
    // One that splits lines at semicolons or tabs ignores our quotes, so a cell may also start inside the text.
    [GeneratedRegex("""(?<=^|[;\t\r\n])(?=(?:[^\S\t\r\n]|")*[-=+@－＝＋＠])|^(?=[\t\r])""")]
    private static partial Regex FormulaStart();
}
