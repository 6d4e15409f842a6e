using System.Text;
using CopulaService.Domain;
using CopulaService.Infrastructure.Datasets;
using CopulaService.Infrastructure.Datasets.Reading;
using CopulaService.Tests;

namespace CopulaService.Benchmarks;

/// <summary>
/// How often the search for totals is wrong, on random tables with and without them.
/// </summary>
internal static class TotalsStudy
{
    public static void Measure()
    {
        Count("no total", 20_000, 5, table => Lines(table));
        Count("a total at the foot", 1000, 20, table =>
            [.. Lines(table), table.TotalOf(.., "Yhteensä")]
        );
        Count("a total on top", 1000, 20, table =>
            [table.TotalOf(.., "Yhteensä"), .. Lines(table)]
        );
        Count("a total sorted into the middle", 1000, 20, table =>
            [.. Lines(table)[..7], table.TotalOf(.., "Yhteensä"), .. Lines(table)[7..]]
        );
        Count("a subtotal under every ten rows", 1000, 20, table =>
            [
                .. Enumerable
                    .Range(0, table.Amounts.Length)
                    .Chunk(10)
                    .SelectMany(rows =>
                        rows.Select(table.Line)
                            .Append(table.TotalOf(rows[0]..(rows[^1] + 1), "Välisumma"))
                    ),
            ]
        );
    }

    private static string[] Lines(RandomTable table) =>
        [.. Enumerable.Range(0, table.Amounts.Length).Select(table.Line)];

    private static void Count(
        string name,
        int tables,
        int fewestRows,
        Func<RandomTable, string[]> lines
    )
    {
        var outcomes = Enumerable
            .Range(0, tables)
            .AsParallel()
            .Select(seed => new RandomTable(seed, fewestRows))
            .Select(table => Outcome(table, lines(table)))
            .ToList();
        var counts = outcomes
            .CountBy(outcome => outcome)
            .OrderBy(count => count.Key, StringComparer.Ordinal);
        Console.WriteLine(
            $"{name}, {tables:N0} tables: "
                + string.Join(", ", counts.Select(count => $"{count.Value} {count.Key}"))
        );
    }

    private static string Outcome(RandomTable table, string[] lines)
    {
        var file = new MemoryStream(
            Encoding.UTF8.GetBytes(string.Join('\n', lines.Prepend(table.Header)))
        );
        try
        {
            using var read = TableParser.Read(
                file,
                new(Decimal: DecimalMark.Point),
                new(int.MaxValue, 100, long.MaxValue, long.MaxValue)
            );
            return read.Rows == table.Amounts.Length ? "read rightly"
                : read.Rows < table.Amounts.Length ? "lost a row"
                : read.Warnings.Count > 0 ? "kept some, with a warning"
                : "kept a total";
        }
        catch (ProblemException)
        {
            return "refused";
        }
    }
}
