using System.Globalization;

namespace CopulaService.Api.Tests.Infrastructure.Datasets;

public sealed class TotalsSearchTests(Service service) : IClassFixture<Service>
{
    private static readonly string[] Keyed = Lines(24, row => $"P{1001 + row}");
    private static readonly string[] Named = Lines(24, row => $"{(char)('A' + row)} & Sons");

    public static TheoryData<string, string[]> Layouts
    {
        get
        {
            var layouts = new TheoryData<string, string[]>();
            foreach (var (kind, rows) in new[] { ("keys", Keyed), ("names", Named) })
            {
                var (all, mean) = (Total("合計", rows), Total("平均", rows, divisor: rows.Length));
                string[][] groups = [rows[..7], rows[7..12], rows[12..19], rows[19..]];
                string[] Under(string[] group) => [.. group, Total("Välisumma", group)];
                layouts.Add($"{kind}: on top", [all, .. rows]);
                layouts.Add($"{kind}: at both ends", [all, .. rows, all]);
                layouts.Add($"{kind}: sorted into the middle", [.. rows[..9], all, .. rows[9..]]);
                layouts.Add(
                    $"{kind}: rows added below",
                    [.. rows[..20], Total("合計", rows[..20]), .. rows[20..]]
                );
                layouts.Add(
                    $"{kind}: then a mean and notes",
                    [.. rows, all, mean, ",,", "Итоги в рублях,,", "Source: ledger"]
                );
                layouts.Add($"{kind}: after a mean", [.. rows, mean, all]);
                layouts.Add($"{kind}: under groups", [.. groups.SelectMany(Under), all]);
                layouts.Add(
                    $"{kind}: over groups",
                    [.. groups.SelectMany(group => group.Prepend(Total("Nord", group))), all]
                );
                layouts.Add($"{kind}: over and under", [all, .. groups.SelectMany(Under)]);
                layouts.Add(
                    $"{kind}: nested",
                    [
                        .. groups[..2].SelectMany(Under),
                        Total("Σ", rows[..12]),
                        .. groups[2..].SelectMany(Under),
                        Total("Σ", rows[12..]),
                        all,
                    ]
                );
            }

            layouts.Add("rounded", [.. Keyed, Total("Razem", Keyed, unit: 1000)]);
            layouts.Add(
                "of one group alone",
                [.. Keyed[..15], Total("Razem", Keyed[8..15]), .. Keyed[15..]]
            );
            layouts.Add(
                "of a group of one",
                [Keyed[0], Total("", Keyed[..1]), .. Keyed[1..], Total("", Keyed[1..])]
            );
            layouts.Add(
                "as a summary",
                [
                    .. Keyed,
                    Total("Nord", Keyed[..9]),
                    Total("Süd", Keyed[9..]),
                    Total("Alle", Keyed),
                ]
            );
            layouts.Add(
                "with headings",
                [
                    "Nord,,",
                    .. Keyed[..9],
                    Total("Nord", Keyed[..9]),
                    "Süd,,",
                    .. Keyed[9..],
                    Total("Süd", Keyed[9..]),
                ]
            );
            return layouts;
        }
    }

    [Theory]
    [MemberData(nameof(Layouts))]
    public async Task Totals_are_left_out_or_refused_wherever_they_are(
        string layout,
        string[] lines
    )
    {
        var file = string.Join('\n', lines.Prepend("policy,flood,fire"));

        // Without keys, the few rows under a total could be its footer.
        if (layout == "names: rows added below")
        {
            await service.Upload(file).Problem(422, "totals-row", "totalsRow", "row 23");
            return;
        }

        var table = await service.Table(file);
        Assert.Equal(Keyed.Select(line => (double)Amounts(line)[0]), await table.Numbers("flood"));
        Assert.Contains("totals-row", table.WarningCodes(), StringComparison.Ordinal);
        Assert.Equal(
            Array.FindLastIndex(lines, line => line == Keyed[^1] || line == Named[^1]) + 2,
            table.RowNumber(23)
        );
    }

    [Fact]
    public async Task Short_round_subtotals_are_certain_together()
    {
        var table = await service.Table(
            "ref,loss\nP1,150\nP2,220\n小計,370\nP3,410\nP4,90\nP5,130\n小計,630\nP6,75\nP7,300\n小計,375\n"
        );
        Assert.Equal([150, 220, 410, 90, 130, 75, 300], await table.Numbers("loss"));
    }

    [Theory]
    [InlineData(154)]
    [InlineData(499)]
    public async Task Row_numbers_between_subtotals_are_not_taken_for_sums(int seed)
    {
        var losses = new RandomTable(seed, fewestRows: 20);
        var lines = Enumerable
            .Range(0, losses.Amounts.Length)
            .Chunk(10)
            .SelectMany(rows =>
                rows.Select(losses.Line)
                    .Append(losses.TotalOf(rows[0]..(rows[^1] + 1), "Välisumma"))
            );
        var table = await service.Table(string.Join('\n', lines.Prepend(losses.Header)));
        Assert.Equal(losses.Keys, await table.Texts("policy"));
    }

    [Theory]
    [InlineData("Total Care Ltd,5120.40,0")]
    [InlineData("P1025,2500000,0")]
    [InlineData("P1025,98000,31000")]
    public async Task A_real_last_row_stays_data(string last)
    {
        var table = await service.Table(string.Join('\n', ["policy,flood,fire", .. Keyed, last]));
        Assert.Equal((25, ""), (table.Rows, table.WarningCodes()));
    }

    [Fact]
    public async Task A_total_loss_is_a_cause_and_not_a_total()
    {
        var table = await service.Table(
            "claim,cause,paid\nC1,Robo,120\nC2,Pérdida total,9000\nC3,Robo,75\n"
        );
        Assert.Equal((3, ""), (table.Rows, table.WarningCodes()));
    }

    [Fact]
    public async Task A_total_is_found_across_thousands_marks_and_many_blocks()
    {
        var amounts = Enumerable.Range(0, 40_000).Select(row => 37 + row * 7919L % 50_021).ToList();
        var dots = new NumberFormatInfo { NumberGroupSeparator = "." };
        var lines = amounts
            .Prepend(amounts.Sum())
            .Select(amount => $"x;{amount.ToString("N0", dots)}");
        var table = await service.Table(string.Join('\n', lines.Prepend("kind;loss")));
        Assert.Equal(amounts.Select(amount => (double)amount), await table.Numbers("loss"));
    }

    [Fact]
    public async Task A_thousand_random_tables_without_totals_lose_no_row()
    {
        for (var seed = 0; seed < 1000; seed++)
        {
            var table = new RandomTable(seed);
            var reply = await service.Upload(table.Csv);
            Assert.True(reply.Status == 201, table.Description);
            Assert.Equal(
                table.Amounts.Length,
                (await Task.FromResult(reply).Json(201)).Number("rows")
            );
        }
    }

    [RealDataFact]
    public async Task Real_books_lose_no_row_and_raise_no_warning_of_totals()
    {
        foreach (var path in Directory.GetFiles(RealData.PathOf(""), "*.csv"))
        {
            var dataset = await service.Upload(await File.ReadAllBytesAsync(path)).Json(201);
            Assert.Equal(
                (path, File.ReadLines(path).Count() - 1),
                (path, (int)dataset.Number("rows"))
            );
        }
    }

    private static string[] Lines(int count, Func<int, string> key)
    {
        var random = new Random(15);
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(row =>
                    Line(
                        key(row),
                        random.Next(900_000) / 100m,
                        row % 3 == 0 ? 0 : random.Next(400_000) / 100m
                    )
                ),
        ];
    }

    private static string Line(string key, decimal flood, decimal fire) =>
        string.Create(CultureInfo.InvariantCulture, $"{key},{flood:F2},{fire:F2}");

    private static decimal[] Amounts(string line) =>
        [.. line.Split(',')[1..].Select(cell => decimal.Parse(cell, CultureInfo.InvariantCulture))];

    private static string Total(string label, string[] lines, int divisor = 1, decimal unit = 0.01m)
    {
        return Line(label, Sum(0), Sum(1));

        decimal Sum(int column) =>
            Math.Round(lines.Sum(line => Amounts(line)[column]) / divisor / unit) * unit;
    }
}
