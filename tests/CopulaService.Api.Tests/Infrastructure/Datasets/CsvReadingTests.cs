using System.Text;
using CopulaService.Domain;

namespace CopulaService.Api.Tests.Infrastructure.Datasets;

public sealed class CsvReadingTests(Service service) : IClassFixture<Service>
{
    public static TheoryData<byte[], string, string, string?, string> Unreadable =>
        new()
        {
            {
                [0xEF, 0xBB, 0xBF, .. Encoding.Latin1.GetBytes("a,b\ncafé,3\n")],
                "",
                "unsupported-encoding",
                "encoding",
                "near byte 11"
            },
            {
                Encoding.Latin1.GetBytes("a,b\ncafé,3\n"),
                "?encoding=utf8",
                "unsupported-encoding",
                "encoding",
                "not utf-8"
            },
            {
                [0xEF, 0xBB, 0xBF, .. "a\n1\n"u8],
                "?encoding=windows-1252",
                "unsupported-encoding",
                "encoding",
                "byte-order mark"
            },
            { "a,b\n1,2\0\n"u8.ToArray(), "", "unsupported-encoding", "encoding", "row 2" },
            { [0xD0, 0xCF, 0x11, 0xE0, 0xA1], "", "corrupt-file", null, "xls" },
        };

    [Theory]
    [InlineData("flood,fire\n1.5,0\n2000,7\n")]
    [InlineData("\uFEFFflood,fire\r\n1.5,0\r\n2000,7")]
    [InlineData("flood,fire\r1.5,0\r2000,7\r")]
    [InlineData("\"flood\",\"fire\"\n\"1.5\",\"0\"\n\"2000\",\"7\"\n")]
    [InlineData(" Flood , FIRE \n 1.50 , -0 \n +2e3 , \"7\" \n")]
    [InlineData("\nflood,fire,,\n1.5,0,,\n,,,\n\n2000,7,,\n\n")]
    [InlineData("\"\",\"flood\",\"fire\"\n\"1\",1.5,0\n\"2\",2000,7\n")]
    [InlineData("note,flood,fire\n\"a, \"\"b\"\"\nc\",1.5,0\nx;y,2000,7\n")]
    [InlineData("\"a, net\";flood;fire\nx;1,5;0\ny;2.000,00;7\n")]
    [InlineData("Losses\n,flood,,fire\n,1.5,,0\n,2000,,7\n")]
    [InlineData("flood,fire,\n1.5,0\n2000,7\n")]
    [InlineData("flood\tfire\n1.5\t0\n2,000\t7\n")]
    public async Task The_same_table_in_another_spelling_gives_the_same_numbers(string csv)
    {
        var table = await service.Table(csv);
        Assert.Equal([1.5, 2000], (await table.NumbersAsync("flood", "perils")).ToList());
        Assert.Equal([0, 7], (await table.NumbersAsync(" Fire ", "perils")).ToList());
    }

    [Theory]
    [InlineData("", "empty-file", "empty")]
    [InlineData("\uFEFF\n \n", "empty-file", "empty")]
    [InlineData("a,b0,00,0", "empty-file", "--data-binary")]
    [InlineData("a,b\n1,2\n3\n", "ragged-row", "row 3 has 1 cells")]
    [InlineData("a,b\n1,2\n3,1,234\n", "ragged-row", "row 3 has 3 cells")]
    [InlineData("a,b,note\n1,2,\n3,1,234,\n", "ragged-row", "row 3 has 4 cells")]
    [InlineData("a,b\n1,2\nx,y,z\n3,4,5\n", "ragged-row", "headerRow")]
    [InlineData("a\n£5\n7\n$9\n", "mixed-currencies", "'$9' in row 4")]
    [InlineData("a,b,A \n1,2,3\n", "duplicate-column", "Columns 1 and 3")]
    [InlineData("a,,c\n1,2,3\n", "ragged-row", "column 2")]
    [InlineData("1,2\n3,4\n", "invalid-header", "only numbers")]
    [InlineData("pipe,b\n\"5\" bore,1\n6,2\n", "unbalanced-quotes", "row 2")]
    [InlineData("a,b\n1,2\nsee note\n3,4\n", "ragged-row", "row 3")]
    [InlineData("id,loss\n1,12,5\n2,13,7\n", "ragged-row", "row 2")]
    [InlineData("a,b\n1,2\n3,\"4\n5,6\n", "unbalanced-quotes", "row 3")]
    public async Task What_could_be_misread_is_refused_with_its_cause_and_stores_nothing(
        string csv,
        string code,
        string cause
    )
    {
        var events = (await service.Get("/v1/events?limit=1000").Json()).Items().Length;
        await service.Upload(csv).Problem(422, code, null, cause);
        Assert.Equal(events, (await service.Get("/v1/events?limit=1000").Json()).Items().Length);
    }

    [Theory]
    [MemberData(nameof(Unreadable))]
    public Task Bytes_that_are_not_the_text_they_claim_to_be_are_refused(
        byte[] file,
        string query,
        string code,
        string? field,
        string cause
    ) => service.Upload(file, query).Problem(422, code, field, cause);

    [Fact]
    public async Task A_code_page_is_noticed_however_late_it_shows_and_may_be_named()
    {
        byte[] file =
        [
            .. Encoding.ASCII.GetBytes(
                "town,n\n" + string.Concat(Enumerable.Repeat("York,0\n", 20_000))
            ),
            0xA3,
            .. "ask,1"u8,
        ];

        var assumed = await service.Table(service.Upload(file));
        var named = await service.Table(service.Upload(file, "?encoding=windows-1250"));

        Assert.Equal(
            ("£ask", "encoding-assumed"),
            ((await assumed.Texts("town"))[^1], assumed.WarningCodes())
        );
        Assert.Equal(("Łask", ""), ((await named.Texts("town"))[^1], named.WarningCodes()));
    }

    [Fact]
    public async Task Two_likely_delimiters_are_refused_until_one_is_named()
    {
        const string File = "flood, net;fire\n1,5;2\n7,25;3\n";
        await service
            .Upload(File)
            .Problem(422, "ambiguous-delimiter", "delimiter", "delimiter=semicolon");
        Assert.Equal(
            [1.5, 7.25],
            await (await service.Table(File, "?delimiter=semicolon")).Numbers("flood, net")
        );
    }

    [Fact]
    public async Task What_was_detected_is_reported()
    {
        var file = Uploads.Gzip(
            Encoding.Unicode.GetBytes("\uFEFFLosses\n\nid;a\nx;1,5\ny;2\nTotal;3,5\n")
        );
        Assert.Equal(
            """{"format":"csv","compression":"gzip","encoding":"utf-16","delimiter":";","decimal":"comma","sheet":null,"headerRow":3,"""
                + "\"totalsRow\":6}",
            (await service.Upload(file).Json(201))["read"]!.ToJsonString()
        );
    }

    [Theory]
    [InlineData("", 40_000_000, "row-too-long")]
    [InlineData("a\n1\n\"", 40_000_000, "row-too-long")]
    [InlineData("a\n", 40_000, "cell-too-long")]
    public Task An_endless_row_is_refused(string start, int length, string code) =>
        service.Upload(start + new string('x', length)).Problem(422, code);

    [Fact]
    public async Task Missing_cells_are_never_zero()
    {
        var table = await service.Table(
            "id,loss\na,\nb,NA\nc,null\nd,-\ne,.\nf,#N/A\ng,NaN\ni,£ -\nh,0\n"
        );
        Assert.Equal(
            [.. Enumerable.Repeat(double.NaN, 8), 0],
            (await table.NumbersAsync("loss", "perils")).ToList()
        );
        Assert.Equal(
            (8, 1),
            (table.Column("loss", "perils").Missing, table.Column("loss", "perils").Zeros)
        );
    }

    [Theory]
    [InlineData("1,23,4")]
    [InlineData("5%")]
    [InlineData("(-5)")]
    [InlineData("Infinity")]
    [InlineData("1e999")]
    public async Task Text_among_numbers_is_named_by_column_row_and_value(string cell)
    {
        var table = await service.Table($"\nid,Loss\na,1\n\n\"b\nb\",2\nc,\"{cell}\"\n");

        var problem = await Assert.ThrowsAsync<ProblemException>(() =>
            table.NumbersAsync("loss", "perils[0]")
        );

        Assert.Equal(
            (ProblemKind.Impossible, "not-a-number", "perils[0]"),
            (problem.Kind, problem.Code, problem.Field)
        );
        Assert.Contains(
            $"'Loss' holds '{cell}' in row 6",
            problem.Message,
            StringComparison.Ordinal
        );
        Assert.Equal(
            ["blank-rows", "text-among-numbers"],
            table.Dataset.Warnings.Select(warning => warning.Code)
        );
        Assert.Equal("rows 3, 5, 6", table.NameRows([0, 1, 2]));
    }

    [Fact]
    public async Task Text_comes_back_as_written()
    {
        var table = await service.Table("key,n\n00123,1\n\"a, \"\"b\"\"\",5\n,2\nZürich,3\n");
        Assert.Equal<string?>(
            ["00123", "a, \"b\"", null, "Zürich"],
            (await table.TextAsync("key", "id")).AsEnumerable()
        );
    }

    [Fact]
    public async Task An_unknown_column_lists_the_known_ones()
    {
        var table = await service.Table("flood,fire\n1,2\n");
        var problem = await Assert.ThrowsAsync<ProblemException>(() =>
            table.NumbersAsync("storm", "perils[1]")
        );
        Assert.Equal(
            "perils[1]: The dataset has no column 'storm'. Its columns are flood, fire.",
            problem.Message
        );
    }
}
