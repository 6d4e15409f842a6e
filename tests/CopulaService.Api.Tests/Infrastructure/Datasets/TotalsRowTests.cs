namespace CopulaService.Api.Tests.Infrastructure.Datasets;

public sealed class TotalsRowTests(Service service) : IClassFixture<Service>
{
    // The columns sum to 1500 and 60.
    private const string Five = "id,a,b\np,100,10\nq,200,5\nr,300,15\ns,400,20\nt,500,10\n";

    [Theory]
    [InlineData("Total,1500,60")]
    [InlineData("Grand total,1500,12")]
    [InlineData("Total all regions,1501,")]
    [InlineData(",\"1,500.00\",60\n,,\n")]
    public async Task A_certain_total_is_left_out_of_the_cells_and_the_summary(string foot)
    {
        var table = await service.Table(Five + foot);

        Assert.Equal([100, 200, 300, 400, 500], await table.Numbers("a"));
        Assert.Equal((7, "totals-row"), (table.Dataset.Read.TotalsRow, table.WarningCodes()));
        Assert.Equal(
            [(0, null, null), (0, 500, 300), (0, 20, 12)],
            table.Dataset.Columns.Select(x => (x.Missing, x.Max, x.Mean))
        );
    }

    [Fact]
    public async Task A_label_leaves_a_column_of_numbers_as_numbers()
    {
        var table = await service.Table("year,a\n2024,1.1\n2025,2.2\nTotal,3.3\n");
        Assert.Equal([2024, 2025], await table.Numbers("year"));
        Assert.Equal(2025, table.Column("year", "id").Max);
    }

    [Theory]
    [InlineData(Five + "Total,1700,80", 6)]
    [InlineData(Five + "u,1500,7", 6)]
    [InlineData("id,a,b\np,1,10\nq,2,30\nr,3,40\n", 3)]
    public async Task An_uncertain_total_is_refused_until_the_option_settles_it(
        string file,
        int rows
    )
    {
        await service
            .Upload(file)
            .Problem(
                422,
                "totals-row",
                "totalsRow",
                $"row {rows + 1}",
                "totalsRow=drop",
                "totalsRow=keep"
            );
        Assert.Equal(
            rows,
            (await (await service.Table(file, "?totalsRow=keep")).Numbers("a")).Count
        );
        Assert.Equal(
            rows - 1,
            (await (await service.Table(file, "?totalsRow=drop")).Numbers("a")).Count
        );
    }

    [Theory]
    [InlineData(Five + "North Total,1500,60\nu,7,1\nGrand Total,1507,61\n", 6)]
    [InlineData(Five + "Total,1500,60\nSource: claims system,,\n", 5)]
    [InlineData(Five + "Total,1500,60\nSource: claims system\n", 5)]
    public async Task A_total_above_the_last_row_is_left_out(string file, int rows)
    {
        var table = await service.Table(file);
        Assert.Equal(new double[] { 100, 200, 300, 400, 500, 7 }[..rows], await table.Numbers("a"));
        Assert.StartsWith("totals-row", table.WarningCodes(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_stale_total_among_the_data_is_refused_by_its_row()
    {
        const string File = "id,a,b\np,100,10\nq,200,5\nNorth Total,420,17\nr,300,15\ns,410,20\n";
        await service.Upload(File).Problem(422, "totals-row", "totalsRow", "row 4");
        Assert.Equal(
            [100, 200, 300, 410],
            await (await service.Table(File, "?totalsRow=drop")).Numbers("a")
        );
    }

    [Theory]
    [InlineData("a,b\n1,10\n2,30\n3,7\n")]
    [InlineData("a,b\n5,1\n-5,-1\n0,0\n")]
    [InlineData("cause,a,b\nfire,5,0\nflood,0,2\ntotal loss,5,2\n")]
    public async Task A_last_row_that_only_resembles_a_total_is_data(string file) =>
        Assert.Equal(3, (await service.Table(file)).Rows);
}
