namespace CopulaService.Api.Tests.Features.Simulations;

public sealed class PeriodLossFormatTests(Service service) : IClassFixture<Service>
{
    private const string Samples =
        "Period,EventId,SampleId,Loss|1,7,-1,5|1,7,1,4|1,7,2,6|3,8,-5,99|3,8,2,9";
    private const string Summaries = "Period,EventId,SummaryId,Loss|1,7,1,4|1,7,2,6|2,8,2,1";
    private const string Statistics = "Period,EventId,SampleId,Loss|1,7,-1,5|1,7,-2,1";
    private const string Moments = "Period,EventId,SampleType,MeanLoss|1,7,1,5|1,7,2,6";
    private const string Twice = "Period,EventId,Loss|2,7,4|1,8,1|2,7,6";
    private const string Weighted = "Period,PeriodWeight,Loss|";

    [Theory]
    [InlineData(Samples, """ ,"sampleId":2 """, "6 0 9", "1 0 1")]
    [InlineData(Samples, """ ,"samples":3 """, "4 0 0 6 0 9 0 0 0", "1 0 0 1 0 1 0 0 0")]
    [InlineData(Samples, """ ,"sampleId":-1 """, "5 0 0", "1 0 0")]
    [InlineData("Period,SampleId,Loss|1,-1,5|1,1,4|1,-4,0.5", "", "4 0 0", "1 0 0")]
    [InlineData(Summaries, """ ,"summaryId":2 """, "6 1 0", "1 1 0")]
    [InlineData(Moments, """ ,"sampleType":2 """, "6 0 0", "1 0 0")]
    [InlineData(Twice, """ ,"repeatedEvents":"sum" """, "1 10 0", "1 1 0")]
    [InlineData(Twice, """ ,"repeatedEvents":"separate" """, "1 10 0", "1 2 0")]
    [InlineData("Period,EventId,Month,Day,Loss|2,7,1,2,4|2,7,2,1,6", "", "0 10 0", "0 2 0")]
    [InlineData(
        "PERIOD,event_id,Period Weight,loss|2,a,0.333333,4|2,b,0.333333,0",
        "",
        "0 4 0",
        "0 1 0"
    )]
    [InlineData("Period,PeriodWeight,SampleId,Loss|3,,,4|3,,,1", "", "0 0 5", "0 0 2")]
    public async Task The_chosen_rows_are_the_events(
        string table,
        string options,
        string totals,
        string counts
    )
    {
        var step = await service.TableStep(table, $""" "periods":3{options} """);
        var answer = await service
            .Simulate(
                step + """,{"variable":"n","formula":"count(cat)"}""",
                """ "includeValues":["cat","n"], """
            )
            .Json();
        Assert.Equal(totals, string.Join(' ', answer.ValuesOf("cat")));
        Assert.Equal(counts, string.Join(' ', answer.ValuesOf("n")));
    }

    [Theory]
    [InlineData(Samples, "", "ambiguous-table", "sampleId", "1, 2")]
    [InlineData(Samples, """ ,"sampleId":3 """, "out-of-range", "sampleId", "No row")]
    [InlineData(Samples, """ ,"sampleId":-5 """, "out-of-range", "sampleId", "statistic")]
    [InlineData(Samples, """ ,"samples":1 """, "out-of-range", "samples", "1, 2")]
    [InlineData(Samples, """ ,"samples":2,"sampleId":1 """, "out-of-range", "samples", "not both")]
    [InlineData(Samples, """ ,"summaryId":1 """, "unknown-column", "summaryId", "no SummaryId")]
    [InlineData(Summaries, "", "ambiguous-table", "summaryId", "1, 2")]
    [InlineData(Statistics, "", "only-statistics", "sampleId", "-1")]
    [InlineData(Moments, "", "only-statistics", "sampleType", "MPLT")]
    [InlineData(Twice, "", "repeated-event", "repeatedEvents", "rows 2, 4")]
    [InlineData("Period,Quantile,Loss|1,0.5,3", "", "not-a-period-loss-table", "datasetId", "QPLT")]
    [InlineData("EventId,Loss|1,3", "", "not-a-period-loss-table", "datasetId", "Period")]
    [InlineData("Period,Loss|4,3", "", "out-of-range", "periods", "period 4")]
    [InlineData("Period,Loss|1,3|0,2", "", "out-of-range", "datasetId", "row 3")]
    [InlineData("Period,Loss|1.5,3", "", "out-of-range", "datasetId", "whole")]
    [InlineData("Period,Loss|1,3|2,-2", "", "out-of-range", "datasetId", "row 3")]
    [InlineData("Period,Loss|1,|2,2", "", "missing-values", "datasetId", "row 2")]
    [InlineData(Weighted + "1,0.001,3", "", "invalid-weights", "periods", "0.001")]
    [InlineData(Weighted + "1,0.1,3|1,0.2,4", "", "invalid-weights", "datasetId", "two weights")]
    [InlineData(Weighted + "1,0.7,3|2,0.6,4", "", "invalid-weights", "datasetId", "1.3")]
    [InlineData(Weighted + "1,0.1,3|2,0.2,4|3,0.2,1", "", "invalid-weights", "datasetId", "0.5")]
    public async Task A_doubtful_table_is_refused(
        string table,
        string options,
        string code,
        string field,
        string mention
    ) =>
        await service
            .Simulate(await service.TableStep(table, $""" "periods":3{options} """))
            .Problem(422, code, $"steps[0].periodLosses.{field}", mention);

    [Theory]
    [InlineData(Statistics, """ ,"sampleId":-1 """, "mean-losses")]
    [InlineData("Period,Weight,Loss|1,0.9,3", "", "column-not-used")]
    public async Task What_is_left_out_gets_a_warning(string table, string options, string code)
    {
        var step = await service.TableStep(table, $""" "periods":3{options} """);
        Assert.Contains(code, (await service.Simulate(step).Json()).WarningCodes());
    }

    [Fact]
    public async Task Simulations_must_use_equally_likely_periods_equally_often() =>
        await service
            .Simulate(
                await service.TableStep("Period,Loss|1,3", """ "periods":3 """),
                """ "simulations":10, """
            )
            .Problem(422, "wrong-length", "steps[0].periodLosses.periods", "multiple of 3");

    [Fact]
    public async Task Unequal_weights_are_kept_and_summaries_keep_their_shared_years()
    {
        // Period 3 has no loss in summary 1. Period 4 has no row, and takes the remaining 0.25.
        var step = await service.TableStep(
            "Period,PeriodWeight,SummaryId,Loss|1,0.5,1,10|2,0.05,1,70|2,0.05,2,7|3,0.2,2,3",
            """ "periods":4,"summaryId":1 """
        );
        var other = step.Replace("cat", "other", StringComparison.Ordinal)
            .Replace("Id\":1", "Id\":2", StringComparison.Ordinal);
        var answer = await service
            .Simulate($"{step},{other}", """ "includeValues":["cat","other"], """)
            .Json();
        Assert.Equal(
            [((0, 0), 2500), ((0, 3), 2000), ((10, 0), 5000), ((70, 7), 500)],
            answer
                .ValuesOf("cat")
                .Zip(answer.ValuesOf("other"))
                .CountBy(year => year)
                .Select(count => (count.Key, count.Value))
                .Order()
        );
        Assert.Contains("unequal-weights", answer.WarningCodes());

        // The error of a weighted mean is the root of Σ w²(x − mean)², and the mean is 8.5.
        var error = Math.Sqrt(0.75 * 0.75 + 3.075 * 3.075 + 1.7 * 1.7 + 2.125 * 2.125);
        Assert.InRange(answer.Number("variables.cat.standardError"), error, double.MaxValue);
    }
}
