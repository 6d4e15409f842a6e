using System.Globalization;

namespace CopulaService.Tests;

/// <summary>The independently computed values in <c>tests/Reference</c>.</summary>
internal static class ReferenceFiles
{
    public static string PathOf(string name) =>
        Path.Combine(AppContext.BaseDirectory, "Reference", name);

    public static string Text(string name) => File.ReadAllText(PathOf(name));

    public static IReadOnlyList<CsvRow> Rows(string name) => CsvRow.ReadAll(PathOf(name));
}

/// <summary>
/// A row of a plain CSV file with no quoting, read without the product's own reader.
/// </summary>
internal sealed class CsvRow(string[] header, string[] cells)
{
    public double this[string column] => double.Parse(Text(column), CultureInfo.InvariantCulture);

    public static IReadOnlyList<CsvRow> ReadAll(string path)
    {
        var lines = File.ReadAllLines(path);
        var header = lines[0].Split(',');
        return [.. lines.Skip(1).Select(line => new CsvRow(header, line.Split(',')))];
    }

    public bool Has(string column) => header.Contains(column) && Text(column).Length > 0;

    public string Text(string column) => cells[Array.IndexOf(header, column)];

    public override string ToString() => string.Join(',', cells);
}
