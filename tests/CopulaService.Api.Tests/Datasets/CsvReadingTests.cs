using System.Text;
using CopulaService.Domain;
using CopulaService.Infrastructure.Datasets;

namespace CopulaService.Api.Tests.Datasets;

public sealed class CsvReadingTests(Service service) : IClassFixture<Service>
{
    public static TheoryData<byte[], string, string> NotUtf8Text => new()
    {
        { [0xFF, 0xFE, .. Encoding.Unicode.GetBytes("a,b\n1,2\n")], "unsupported-encoding", "UTF-16" },
        { Encoding.BigEndianUnicode.GetBytes("a,b\n1,2\n"), "unsupported-encoding", "UTF-16" },
        { Encoding.Latin1.GetBytes("a,b\n1,2\ncafé,3\n"), "unsupported-encoding", "row 3" },
        { "a,b\n1,2\0\n"u8.ToArray(), "unsupported-encoding", "row 2" },
        { [0x50, 0x4B, 3, 4, 20, 0], "unsupported-format", "Excel" },
        { [0x1F, 0x8B, 8, 0], "unsupported-format", "gzip" },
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
    public async Task The_same_table_in_another_spelling_gives_the_same_numbers(string csv)
    {
        var table = await Open(csv);
        Assert.Equal([1.5, 2000], (await table.NumbersAsync("flood", "perils")).ToList());
        Assert.Equal([0, 7], (await table.NumbersAsync(" Fire ", "perils")).ToList());
    }

    [Theory]
    [InlineData("", "empty-file", "empty")]
    [InlineData("\uFEFF\n \n", "empty-file", "empty")]
    [InlineData("a,b0,00,0", "empty-file", "--data-binary")]
    [InlineData("a;b\n1,5;2,5\n", "unsupported-delimiter", "semicolons")]
    [InlineData("\"a, net\";\"b\"\n1;2\n", "unsupported-delimiter", "semicolons")]
    [InlineData("a, net;b\n1,5;2\n", "unsupported-delimiter", "semicolons")]
    [InlineData("a\tb\n1\t2\n", "unsupported-delimiter", "tabs")]
    [InlineData("a|b\n1|2\n", "unsupported-delimiter", "bars")]
    [InlineData("sep=,\na,b\n1,2\n", "unsupported-delimiter", "sep=")]
    [InlineData("[\n {\"a\": 1},\n {\"a\": 2}]", "unsupported-format", "JSON")]
    [InlineData("a,b\n1,2\n3\n", "ragged-row", "row 3 has 1 cells")]
    [InlineData("a,b\n1,2\n3,1,234\n", "ragged-row", "row 3 has 3 cells")]
    [InlineData("Losses,\na,b\n1,2\n", "ragged-row", "title")]
    [InlineData("a,b,A \n1,2,3\n", "duplicate-column", "Columns 1 and 3")]
    [InlineData("a,,c\n1,2,3\n", "invalid-header", "column 2")]
    [InlineData("1,2\n3,4\n", "invalid-header", "only numbers")]
    [InlineData("pipe,b\n5\" bore,1\n6\" bore,2\n", "unbalanced-quotes", "row 2")]
    [InlineData("a,b\n1,2\n3,\"4\n5,6\n", "unbalanced-quotes", "row 3")]
    [InlineData("id,a\nx,1.1\ny,2.2\nTotal,3.3\n", "totals-row", "row 4")]
    [InlineData("a,b,rare,never\n1,10,0,0\n2,30,5,0\n3,40,5,0\n", "totals-row", "row 4")]
    [InlineData("a,b\n1,10\n2,0\n4,30\n7,40\n", "totals-row", "row 5")]
    public async Task What_could_be_misread_is_refused_with_its_cause_and_stores_nothing(string csv, string code, string cause)
    {
        var events = (await service.Get("/v1/events?limit=1000").Json()).Items().Length;
        await service.Upload(csv).Problem(422, code, null, cause);
        Assert.Equal(events, (await service.Get("/v1/events?limit=1000").Json()).Items().Length);
    }

    [Theory]
    [MemberData(nameof(NotUtf8Text))]
    public Task Other_encodings_and_formats_are_named(byte[] file, string code, string cause) =>
        service.Post("/v1/datasets", new ByteArrayContent(file)).Problem(422, code, null, cause);

    [Theory]
    [InlineData("", 40_000_000, "row-too-long")]
    [InlineData("a\n1\n\"", 40_000_000, "row-too-long")]
    [InlineData("a\n", 40_000, "cell-too-long")]
    public Task An_endless_row_is_refused(string start, int length, string code) =>
        service.Upload(start + new string('x', length)).Problem(422, code);

    [Theory]
    [InlineData("a,b\n1,10\n2,30\n3,7\n")]
    [InlineData("cause,a,b\nfire,5,0\nflood,0,2\ntotal loss,5,2\n")]
    public async Task A_last_row_that_only_resembles_a_total_is_data(string csv) => Assert.Equal(3, (await Open(csv)).Rows);

    [Fact]
    public async Task Missing_cells_are_never_zero()
    {
        var table = await Open("id,loss\na,\nb,NA\nc,null\nd,-\ne,.\nf,#N/A\ng,NaN\nh,0\n");
        Assert.Equal([.. Enumerable.Repeat(double.NaN, 7), 0], (await table.NumbersAsync("loss", "perils")).ToList());
        Assert.Equal((7, 1), (table.Column("loss", "perils").Missing, table.Column("loss", "perils").Zeros));
    }

    [Theory]
    [InlineData("1,234")]
    [InlineData("£5")]
    [InlineData("(5)")]
    [InlineData("Infinity")]
    [InlineData("1e999")]
    public async Task Text_among_numbers_is_named_by_column_row_and_value(string cell)
    {
        var table = await Open($"\nid,Loss\na,1\n\n\"b\nb\",2\nc,\"{cell}\"\n");

        var problem = await Assert.ThrowsAsync<ProblemException>(() => table.NumbersAsync("loss", "perils[0]"));

        Assert.Equal((ProblemKind.Impossible, "not-a-number", "perils[0]"), (problem.Kind, problem.Code, problem.Field));
        Assert.Contains($"'Loss' holds '{cell}' in row 6", problem.Message, StringComparison.Ordinal);
        Assert.Equal(["blank-rows", "text-among-numbers"], table.Dataset.Warnings.Select(warning => warning.Code));
        Assert.Equal("rows 3, 5, 6", table.NameRows([0, 1, 2]));
    }

    [Fact]
    public async Task Text_comes_back_as_written()
    {
        var table = await Open("key,n\n00123,1\n\"a, \"\"b\"\"\",5\n,2\nZürich,3\n");
        Assert.Equal<string?>(["00123", "a, \"b\"", null, "Zürich"], (await table.TextAsync("key", "id")).AsEnumerable());
    }

    [Fact]
    public async Task An_unknown_column_lists_the_known_ones()
    {
        var table = await Open("flood,fire\n1,2\n");
        var problem = await Assert.ThrowsAsync<ProblemException>(() => table.NumbersAsync("storm", "perils[1]"));
        Assert.Equal("perils[1]: The dataset has no column 'storm'. Its columns are flood, fire.", problem.Message);
    }

    private async Task<StoredTable> Open(string csv) =>
        await service.Resolve<DatasetStore>().OpenAsync(await service.Dataset(csv), "datasetId");
}
