using System.Text;

namespace CopulaService.Api.Tests.Infrastructure.Datasets;

/// <summary>Text as R, database clients and people write it.</summary>
public sealed class ExportedTextTests(Service service) : IClassFixture<Service>
{
    [Theory]
    [InlineData("\"note\" \"flood\"\n\"1\" \"a b\" 1.5\n\"2\" \"c\" NA\n\"3\" \"d\" 2000\n")]
    [InlineData("\"note\" \"flood\"\n\"a b\" 1,5\n\"c\" NA\n\"d\" 2000\n")]
    [InlineData("\"note\"\t\"flood\"\n\"x\"\t\"a b\"\t1.5\n\"y\"\t\"c\"\tNA\n\"z\"\t\"d\"\t2000\n")]
    [InlineData("\"note\",\"flood\"\n\"1\",\"a b\",1.5\n\"2\",\"c\",NA\n\"3\",\"d\",2000\n")]
    [InlineData("note\tflood\n1\ta b\t1.5\n4\tc\tNA\n9\td\t2000\n")]
    [InlineData("note\tflood\na b\t1.5\nc\t\\N\nd\t2000\n")]
    [InlineData(
        " note | flood \n------+-------\n a b  |   1.5\n c    |      \n d|e  |  2000\n(3 filas)\n\n"
    )]
    [InlineData("note|flood\na b|1.5\nc|\nd|2000\n(3 rows)\n")]
    [InlineData(
        "+------+-------+\n| note | flood |\n+------+-------+\n| a b  |   1.5 |\n| c    |  NULL |\n| d    |  2000 |\n+------+-------+\n3 rows in set (0.00 sec)\n"
    )]
    [InlineData(
        "┌──────┬───────┐\n│ note │ flood │\n├──────┼───────┤\n│ a b  │   1.5 │\n│ c    │       │\n│ d    │  2000 │\n└──────┴───────┘\n(3 rows)\n"
    )]
    [InlineData(
        "Changed database context to 'x'.\r\nnote   flood\r\n------ ---------\r\na b       1.5000\r\nc           NULL\r\nd      2000.0000\r\n\r\n(3 Zeilen betroffen)\r\n"
    )]
    [InlineData(
        "note  ,flood\n------,-----\na b   ,  1.5\nc     , NULL\nd     , 2000\n\n(3 rows affected)\n"
    )]
    [InlineData("note,flood\n----,-----\na b,1.5\nc,NULL\nd,2000\n\n(3 rows affected)\n")]
    [InlineData("Losses\n------\nnote,flood\na b,1.5\nc,\nd,2000\n")]
    [InlineData("note,flood\na b,kr 1.50\nc,kr -\nd,2 000 kr.\n")]
    public async Task Each_export_gives_the_same_table(string file)
    {
        var table = await service.Table(file);
        Assert.Equal([1.5, double.NaN, 2000], await table.Numbers("flood"));
        Assert.Equal("a b", (await table.Texts("note"))[0]);
    }

    [Theory]
    [InlineData("policy flood\n------ -----\nP1 1.5\nP22 2000\n\n(2 rows affected)\n")]
    [InlineData("policy flood\n1 P1 1.5\n2 P2 2000\n")]
    [InlineData("flood fire\n1.5 0\n2000 7\n")]
    [InlineData("\"id\" \"flood\" \n\"1\" 1 1.5 \n  \n\"2\" 2 2000 \n")]
    [InlineData(" flood \n-------\n   1.5\n  2000\n(2 rows)\n")]
    [InlineData("Net flood\n1.5\n2 000\n", "Net flood")]
    public async Task Spaces_separate_cells_only_where_every_line_agrees(
        string file,
        string column = "flood"
    ) => Assert.Equal([1.5, 2000], await (await service.Table(file)).Numbers(column));

    [Theory]
    [InlineData(" a | b \n---+---\n 1 | 2\n(3 rows)\n", "ragged-row", "counts 3 rows")]
    [InlineData(
        " a | b \n---+---\n 1 | 2\n(1 row)\n\n c \n---\n 3\n",
        "unsupported-format",
        "several queries"
    )]
    public Task A_client_s_output_must_be_one_whole_result(
        string file,
        string code,
        string cause
    ) => service.Upload(file).Problem(422, code, null, cause);

    [Theory]
    [InlineData("note,n\n5\" bore,1\n\"a, \"\"b\"\"\",2\n6\",3\n")]
    [InlineData("\"note\" \"n\"\n\"5\\\" bore\" 1\n\"a, \\\"b\\\"\" 2\n\"6\\\"\" 3\n")]
    public async Task An_inch_mark_is_text(string file) =>
        Assert.Equal(
            ["5\" bore", "a, \"b\"", "6\""],
            await (await service.Table(file)).Texts("note")
        );

    [Fact]
    public async Task Quotes_are_followed_across_the_reader_s_buffers()
    {
        var rows = Enumerable
            .Range(0, 30_000)
            .Select(row => row % 2 == 0 ? $"{row}\" pipe,0" : $" \"x\"\"{row},\n\",0");
        var table = await service.Table(string.Join('\n', rows.Prepend("note,n")));
        Assert.Equal(
            Enumerable
                .Range(0, 30_000)
                .Select(row => row % 2 == 0 ? $"{row}\" pipe" : $"x\"{row},"),
            await table.Texts("note")
        );
    }

    [Fact]
    public async Task A_name_over_two_lines_is_found_with_a_break_or_a_space()
    {
        var table = await service.Table("id,\"storm \r\n(GBP)\"\na,5\n");
        Assert.Equal("storm (GBP)", table.Column("storm\n(GBP)", "perils").Name);
        Assert.Equal([5], await table.Numbers("Storm (GBP)"));
    }

    [Theory]
    [InlineData("P1,0,0\nP2,5,0\nP3,0,7.5\n")]
    [InlineData("Acme,120.5,\nBrook,5,0\nDale,0,7.5\n")]
    [InlineData("2026-01-05,2020,NA\n2026-02-11,5,0\n2026-03-01,0,7.5\n")]
    [InlineData("1,2,3\n4,5,0\n9,0,7.5\n")]
    public async Task A_first_row_of_data_is_not_a_header(string file)
    {
        await service.Upload(file).Problem(422, "invalid-header", null, "row 1", "header=none");
        var table = await service.Table(file, "?header=none");
        Assert.Equal(
            (3, 7.5, 3),
            (table.Rows, (await table.Numbers("column3"))[2], table.RowNumber(2))
        );
    }

    [Theory]
    [InlineData("region,2024,2025\nNorth,5,0\nSouth,0,7\n", "")]
    [InlineData("region,1,2\nNorth,5,0\nSouth,0,7\n", "")]
    [InlineData("policy,0.95,0.995\nP1,5,0\nP2,0,7\n", "")]
    [InlineData("region,0.95,0.995\nNorth,5,0\nSouth,0,7\n", "?headerRow=1")]
    public async Task Numbers_may_name_columns(string file, string query) =>
        Assert.Equal(2, (await service.Table(file, query)).Rows);

    [Theory]
    [InlineData("X\n\0\0\0\u0003\0\u0004", "R data (rds)", "write.csv")]
    [InlineData("RDX3\nX\n\0\0", "RData", "write.csv")]
    [InlineData("ARROW1\0\0", "Feather", "write_parquet")]
    [InlineData("\0\0\0\0\0\0\0\0\0\0\0\0\u00C2\u00EA\u0081\u0060", "SAS", "PROC EXPORT")]
    [InlineData("HEADER RECORD*******LIBRARY HEADER", "SAS", "PROC EXPORT")]
    [InlineData("<stata_dta><header>", "Stata", "export delimited")]
    [InlineData("\u0072\u0002\u0001\0\u0003\0", "Stata", "export delimited")]
    [InlineData("$FL2@(#) IBM", "SPSS", "Export")]
    [InlineData("\u00FD7zXZ\0", "xz", "Unpack")]
    [InlineData("<html><table>", "HTML", "save it as xlsx")]
    public async Task A_format_that_is_not_read_is_named_with_its_way_out(
        string start,
        string name,
        string advice
    )
    {
        var file = Encoding.Latin1.GetBytes(start);
        await service.Upload(file).Problem(422, "unsupported-format", null, name, advice);
        await service.Upload(Uploads.Gzip(file)).Problem(422, "unsupported-format", null, name);
    }
}
