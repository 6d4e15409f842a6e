namespace CopulaService.Api.Tests.Infrastructure.Datasets;

public sealed class TypedFormatTests(Service service) : IClassFixture<Service>
{
    [Fact]
    public async Task A_workbook_with_several_tables_needs_its_sheet_named()
    {
        var file = Uploads.Fixture("sheets.xlsx");
        await service
            .Upload(file)
            .Problem(422, "ambiguous-sheet", "sheet", "'2025', 'Pasted', '2026'");
        await service
            .Upload(file, "?sheet=2024")
            .Problem(422, "unknown-sheet", "sheet", "'2025', 'Pasted', '2026'");
        var dataset = await service.Upload(file, "?sheet=2025").Json(201);
        Assert.Equal((40, "2025"), (dataset.Number("rows"), dataset.Text("read.sheet")));
    }

    [Fact]
    public async Task No_date_error_or_uncalculated_formula_in_a_workbook_passes_for_an_amount()
    {
        var table = await service.Table(service.Upload(Uploads.Fixture("cells.xlsx")));

        Assert.Equal(["2026-03-31", "2026-03-31T12:00:00"], await table.Texts("day"));
        Assert.Equal(["#DIV/0!", "5"], await table.Texts("error"));
        Assert.Equal([double.NaN, 7], await table.Numbers("formula"));
        Assert.Equal(["true", "false"], await table.Texts("flag"));
        Assert.Equal(["123456789012345", "00123"], await table.Texts("key"));
        Assert.Equal("formulas-without-values text-among-numbers", table.WarningCodes());
    }

    [Fact]
    public async Task Parquet_keeps_each_value_and_null_in_its_row()
    {
        var table = await service.Table(service.Upload(Uploads.Fixture("cells.parquet")));

        Assert.Equal(["2026-03-31", null, "2026-04-01"], await table.Texts("day"));
        Assert.Equal(["9007199254740993", null, "-7"], await table.Texts("key"));
        Assert.Equal([null, "Zürich", "00123"], await table.Texts("text"));
        Assert.Equal(["true", null, "false"], await table.Texts("flag"));
        Assert.Equal([double.NaN, double.NaN, 1.234], await table.Numbers("amount"));
        Assert.Contains(table.Dataset.Warnings, warning =>
            warning.Code == "column-left-out" && warning.Message.Contains("'list'")
        );
    }

    [Fact]
    public async Task Parquet_row_groups_follow_one_another()
    {
        var table = await service.Table(service.Upload(Uploads.Fixture("groups.parquet")));
        Assert.Equal(
            Enumerable.Range(0, 5000).Select(row => row % 7 > 0 ? row % 11 * 0.5 : double.NaN),
            await table.Numbers("amount")
        );
    }

    [Fact]
    public async Task JSON_records_may_reorder_and_leave_out_fields()
    {
        var table = await service.Table(
            """[{"a": 1.234}, {}, {"b": "x", "a": null}, {"b": true, "a": "2"},]"""
        );

        Assert.Equal([1.234, double.NaN, double.NaN, 2], await table.Numbers("a"));
        Assert.Equal([null, null, "x", "true"], await table.Texts("b"));
        Assert.Equal("rows 1, 4", table.NameRows([0, 3]));
    }

    [Fact]
    public async Task JSON_longer_than_the_reader_s_window_loses_no_record()
    {
        var note = new string('x', 997);
        var records = Enumerable
            .Range(0, 9000)
            .Select(row => $$"""{"a": {{row}}, "note": "{{note}}"}""");
        var table = await service.Table($"[{string.Join(',', records)}]");
        Assert.Equal(
            Enumerable.Range(0, 9000).Select(row => (double)row),
            await table.Numbers("a")
        );
    }

    [Theory]
    [InlineData("""{"data": [{"a": 1}]}""", "not-records", "'data'")]
    [InlineData("""[{"a": 1}, 2]""", "not-records", "not a record")]
    [InlineData("""[{"a": 1, "a": 2}]""", "duplicate-column", "record 1")]
    [InlineData("""[{"a": 1}, {"A": 2}]""", "duplicate-column", "'A'")]
    [InlineData("""[{"a": NaN}]""", "corrupt-file", "null")]
    [InlineData("""[{"a": 1}, {"a": 2}""", "corrupt-file", "line 1")]
    [InlineData("""[{"a": "\ud800"}]""", "corrupt-file", "JSON")]
    [InlineData("""[{"a": "x\u0000y"}]""", "unsupported-encoding", "row 1")]
    [InlineData("[{}]", "invalid-header", "no names")]
    public Task JSON_that_is_no_table_is_refused(string json, string code, string cause) =>
        service.Upload(json).Problem(422, code, null, cause);
}
