using System.IO.Compression;
using System.Text.RegularExpressions;

namespace CopulaService.Api.Tests.Infrastructure.Datasets;

public sealed partial class WorkbookTests(Service service) : IClassFixture<Service>
{
    [Theory]
    [InlineData("1")]
    [InlineData("true")]
    public async Task Dates_count_from_1904_if_the_workbook_says_so(string flag)
    {
        var file = Uploads.Repacked(
            CompressionLevel.Fastest,
            xml =>
                xml.Replace(
                    "<workbookPr/>",
                    $"<workbookPr date1904=\"{flag}\"/>",
                    StringComparison.Ordinal
                ),
            "cells.xlsx"
        );

        // Day 46,112 is 31 March 2026 counted from 1900, and 1 April 2030 counted from 1904.
        Assert.Equal(
            ["2030-04-01", "2030-04-01T12:00:00"],
            await (await service.Table(service.Upload(file))).Texts("day")
        );
    }

    [Theory]
    [InlineData("plain.xlsx", false)]
    [InlineData("shared.xlsx", false)]
    [InlineData("shared.xlsx", true)]
    public async Task Neither_missing_addresses_nor_a_far_formatted_cell_changes_the_table(
        string name,
        bool isFormatted
    )
    {
        const string Far = "<row r=\"1048576\"><c r=\"XFD1048576\" s=\"0\"/></row></sheetData>";
        var file = Uploads.Repacked(
            CompressionLevel.Fastest,
            xml =>
                isFormatted
                    ? xml.Replace("</sheetData>", Far, StringComparison.Ordinal)
                    : Address().Replace(xml, "$1"),
            name
        );

        var table = await service.Table(service.Upload(file));

        var expected = ReferenceFiles.Rows("Uploads/losses.csv");
        Assert.Equal(expected.Select(row => row.Text("policy")), await table.Texts("policy"));
        Assert.Equal(expected.Select(row => row["flood"]), await table.Numbers("flood"));
    }

    [Fact]
    public async Task An_xls_workbook_is_read_by_its_sheet()
    {
        var file = Uploads.Fixture("excel-97.xls");
        var table = await service.Table(service.Upload(file));

        Assert.Equal(("xls", 20), (table.Dataset.Read.Format, table.Rows));
        Assert.Equal(53_666.16, (await table.Numbers("flood")).Sum(), 6);
        await service.Upload(file, "?sheet=Other").Problem(422, "unknown-sheet", "sheet");
    }

    [GeneratedRegex("(<c|<row) r=\"\\w+\"")]
    private static partial Regex Address();
}
