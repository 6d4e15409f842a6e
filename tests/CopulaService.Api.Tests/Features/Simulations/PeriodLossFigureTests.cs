using System.Text.Json.Nodes;
using CopulaService.Api.Tests.Platform.Jobs;
using MathNet.Numerics.Random;
using MathNet.Numerics.Statistics;

namespace CopulaService.Api.Tests.Features.Simulations;

public sealed class PeriodLossFigureTests(Service service) : IClassFixture<Service>
{
    private const int Periods = 600;
    private const string Layer = """{"name":"xl","attachment":2,"limit":3,"reinstatements":[0]}""";
    private const string Coupled = """
        ,{"variable":"other","distribution":{"family":"gamma","parameters":{"shape":9,"scale":1}}},
        {"apply":{"family":"gaussian","parameters":{"rho":-0.99}},"to":["other","cat"]},
        {"variable":"total","formula":"cat + other"},
        {"variable":"worst","formula":"largest(cat)"}
        """;

    private static readonly (int Period, int Event, double Loss)[] Rows = Planted();

    [Fact]
    public async Task The_manual_s_example_has_the_figures_that_it_states_also_as_a_job()
    {
        var table = ReferenceFiles.Text("reinsurance.md").Split("```csv")[1].Split("```")[0];
        await service.Upload(table.Trim(), "?id=wind").Json(201);
        var request = ManualExamples.Of("reinsurance.md")[0];
        var answer = await service.Post(EventCalls.Route, request).Json();
        Near.Absolute(1.7, answer.Number("variables.xl_ceded.mean"), 1e-12);
        Assert.Equal(
            (6, 56),
            (answer.Number("exceedance.0.aep"), answer.Number("exceedance.0.aepTvar"))
        );
        var job = await service.Client.Result(
            await service.Client.Start(EventCalls.Route, request)
        );
        Assert.Equal(answer.ToJsonString(), job.Json().ToJsonString());
    }

    [Theory]
    [InlineData(600)]
    [InlineData(3000)]
    public async Task Exceedance_tables_equal_those_computed_by_sorting(int simulations)
    {
        var answer = await Simulate(
            Rows,
            $$"""
            "simulations":{{simulations}},
            "exceedance":{"variables":["cat","total"],"returnPeriods":[3,10,200,600,601]},
            """
        );
        var rows = answer.Items("exceedance");
        foreach (var row in rows[..4])
        {
            var beyond = Periods / (int)row.Number("returnPeriod");
            foreach (
                var (name, years) in new[]
                {
                    ("aep", Years(Enumerable.Sum)),
                    ("oep", Years(Enumerable.Max)),
                }
            )
            {
                double[] worstFirst = [.. years.OrderDescending()];
                Near.Relative(worstFirst[beyond], row.Number(name), 1e-12);
                Near.Relative(worstFirst[..beyond].Average(), row.Number($"{name}Tvar"), 1e-12);
            }
        }

        Assert.All([rows[4], rows[9]], row =>
            Assert.Null(row["aep"] ?? row["oep"] ?? row["aepTvar"])
        );
        Assert.All(rows[5..9], row => Assert.True(row["aep"] is not null && row["oep"] is null));
        Assert.Contains("return-period-too-long", answer.WarningCodes());
        Assert.Contains("few-tail-years", answer.WarningCodes());
    }

    [Fact]
    public async Task A_copula_moves_each_period_whole()
    {
        var answer = await Simulate(Rows, """ "includeValues":["cat","worst","xl_ceded"], """);
        var ceded = Years(events => Math.Min(events.Sum(loss => Math.Clamp(loss - 2, 0, 3)), 6));
        Assert.NotEqual(Years(Enumerable.Max), answer.ValuesOf("worst"));
        Assert.Equal(
            Rounded(Years(Enumerable.Sum), Years(Enumerable.Max), ceded),
            Rounded(answer.ValuesOf("cat"), answer.ValuesOf("worst"), answer.ValuesOf("xl_ceded"))
        );

        static IEnumerable<string> Rounded(double[] totals, double[] largest, double[] ceded) =>
            totals.Select((total, i) => $"{total:F8} {largest[i]:F8} {ceded[i]:F8}").Order();
    }

    [Fact]
    public async Task The_order_of_the_rows_changes_no_bit()
    {
        var shuffled = Rows.ToArray();
        new MersenneTwister(2).Shuffle(shuffled);
        const string Values = """ "includeValues":["total","xl_ceded"], """;
        Assert.Equal(
            (await Simulate(Rows, Values)).ToJsonString(),
            (await Simulate(shuffled, Values)).ToJsonString()
        );
    }

    [Fact]
    public async Task Repeating_a_table_adds_no_information()
    {
        var once = await Simulate(Rows, "");
        var often = await Simulate(Rows, """ "simulations":24000, """);
        var error = Years(Enumerable.Sum).StandardDeviation() / Math.Sqrt(Periods);
        Near.Relative(error, often.Number("variables.cat.standardError"), 1e-9);
        foreach (var name in (string[])["cat", "worst", "xl_ceded"])
        {
            var path = $"variables.{name}.standardError";
            Near.Relative(once.Number(path), often.Number(path), 1e-9);
            Assert.Equal(Intervals(once, name), Intervals(often, name));
        }

        // The copula makes the total vary less than the table, but its mean is no surer.
        Assert.True(
            often.Number("variables.total.standardDeviation")
                < often.Number("variables.cat.standardDeviation")
        );
        Assert.InRange(often.Number("variables.total.standardError"), error, 2 * error);
        Near.Relative(3 / Math.Sqrt(24000), often.Number("variables.other.standardError"), 0.03);
        Assert.Contains("few-tail-periods", often.WarningCodes());

        static IEnumerable<string> Intervals(JsonNode answer, string name) =>
            answer
                .Items($"variables.{name}.levels")
                .Select(at => at["varInterval"]!.ToJsonString());
    }

    [Theory]
    [InlineData(1, 2)]
    [InlineData(-1, 1)]
    public async Task The_ORD_file_names_its_summaries_and_has_no_row_for_a_null(
        int sample,
        int calculation
    )
    {
        var step = await service.TableStep(
            $"Period,SampleId,Loss|1,{sample},3|1,{sample},5|2,{sample},7|3,{sample},1",
            $""" "periods":4,"sampleId":{sample} """
        );
        var reply = await service.Simulate(
            step + """,{"variable":"half","formula":"cat / 2"}""",
            """ "exceedance":{"variables":["half","cat"],"returnPeriods":[4,5]}, """,
            "text/csv"
        );
        Assert.Equal(
            (
                "SummaryId,EPCalc,EPType,ReturnPeriod,Loss|1,c,3,4,3.5|1,c,4,4,4|"
                + "2,c,1,4,5|2,c,2,4,7|2,c,3,4,7|2,c,4,4,8|"
            ).Replace(",c,", $",{calculation},", StringComparison.Ordinal),
            reply.Body.ReplaceLineEndings("|")
        );
        Assert.Equal("1=half, 2=cat", reply.Headers.GetValues("Summary-Ids").Single());
        Assert.Contains(
            "return-period-too-long",
            reply.Headers.GetValues("Warning-Codes").Single(),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task The_report_has_the_terms_the_table_and_both_curves()
    {
        var step = await service.TableStep(
            "Period,Loss|1,4321|1,1000",
            """ "periods":2 """,
            """{"name":"xl","attachment":5,"share":0.4}"""
        );
        var page = await service.Simulate(
            step,
            """ "exceedance":{"variables":["cat"],"returnPeriods":[2]}, """,
            "text/html"
        );
        Assert.All(
            ["unlimited over 5, share 40%", "4,321", "5,321", ">OEP</text>", ">AEP</text>"],
            phrase => Assert.Contains(phrase, page.Body, StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("""["b"],"returnPeriods":[2]""", "unknown-variable", "variables[0]")]
    [InlineData("""["a","a"],"returnPeriods":[2]""", "out-of-range", "variables")]
    [InlineData("""["a"],"returnPeriods":[0.995]""", "out-of-range", "returnPeriods[0]")]
    public Task A_bad_exceedance_request_names_its_field(
        string fields,
        string code,
        string field
    ) =>
        service
            .Simulate(
                """{"variable":"a","values":[1,2]}""",
                $$""" "exceedance":{"variables":{{fields}} }, """
            )
            .Problem(422, code, $"exceedance.{field}");

    private static (int, int, double)[] Planted()
    {
        var random = new MersenneTwister(1);
        return
        [
            .. Enumerable
                .Range(1, 1200)
                .Select(id => (1 + random.Next(Periods), id, -2 * Math.Log(random.NextDouble()))),
        ];
    }

    private static double[] Years(Func<IEnumerable<double>, double> figure)
    {
        var events = Rows.ToLookup(row => row.Period, row => row.Loss);
        return
        [
            .. Enumerable
                .Range(1, Periods)
                .Select(period => figure(events[period].DefaultIfEmpty())),
        ];
    }

    private async Task<JsonNode> Simulate(
        (int Period, int Event, double Loss)[] rows,
        string fields
    )
    {
        var table = string.Concat(rows.Select(row => $"|{row.Period},{row.Event},{row.Loss}"));
        var step = await service.TableStep(
            $"Period,EventId,Loss{table}",
            $""" "periods":{Periods} """,
            Layer
        );
        return await service.Simulate(step + Coupled, fields).Json();
    }
}
