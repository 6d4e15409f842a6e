using System.Text.Json.Nodes;
using CopulaService.Api.Tests.Platform.Jobs;

namespace CopulaService.Api.Tests.Features.Simulations;

public sealed class SimulationRouteTests(HomeService service) : IClassFixture<HomeService>
{
    private const string Route = "/v1/simulations";
    private const string A = """{"variable":"a","values":[1,2,3]}""";
    private const string B = """{"variable":"b","values":[3,1,2]}""";
    private const string Frank = """ "apply":{"family":"frank","parameters":{"theta":2}} """;

    private static readonly Dictionary<string, double> Exact = ReferenceFiles
        .Rows("simulation-moments.csv")
        .ToDictionary(row => row.Text("quantity"), row => row["value"]);

    [Fact]
    public async Task The_manual_s_two_lines_have_their_exact_moments_on_any_number_of_threads()
    {
        var reply = await service.Post(Route, Example(0));
        var answer = reply.Json();
        AssertMean(answer, "motor", "mean poisson50 lognormal(10 1.5)");
        AssertMean(answer, "property", "mean poisson20 pareto(2.5 50000)");
        AssertMean(answer, "total", "mean two lines");
        Near.Relative(
            Exact["sd poisson50 lognormal(10 1.5)"],
            answer.Number("variables.motor.standardDeviation"),
            0.05
        );
        Near.Absolute(Exact["spearman gaussian 0.5"], Rho(answer, "motor", "property"), 0.008);
        Near.Relative(
            answer.Number("variables.total.levels.0.tvar"),
            answer.Items("allocation").Sum(part => part.Number("tvar")),
            1e-12
        );

        using var other = new Service(("Limits:Threads", "5"));
        Assert.Equal(reply.Body, (await other.Post(Route, Example(0))).Body);
    }

    [Fact]
    public async Task The_manual_s_expense_chain_follows_its_loss()
    {
        var answer = await service.Post(Route, Example(1)).Json();
        Assert.Equal(answer.ValuesOf("loss").Select(loss => 1.15 * loss), answer.ValuesOf("gross"));
        Assert.Equal(
            answer.ValuesOf("gross").Select(gross => Math.Min(gross, 9000)),
            answer.ValuesOf("net")
        );
        Near.Absolute(Exact["spearman clayton 4"], Rho(answer, "gross", "cat"), 0.012);
        AssertMean(answer, "loss", "mean gamma(5 1000)");
        Assert.Equal(
            """[["cat","loss","gross","net"]]""",
            answer["couplingGroups"]!.ToJsonString()
        );
    }

    [Fact]
    public async Task The_manual_s_Gumbel_carries_the_largest_event_with_the_total()
    {
        var answer = await service.Post(Route, Example(2)).Json();
        Near.Absolute(Exact["spearman gumbel 2"], Rho(answer, "attritional", "cat"), 0.006);
        Near.Absolute(0.58, Rho(answer, "worst", "cat"), 0.012);
        AssertMean(answer, "worst", "mean largest event poisson30 lognormal(10 1.5)");
        AssertMean(answer, "cat", "mean lognormal(16 1.2)");
    }

    [Fact]
    public async Task Two_copulas_change_no_value_and_split_no_year()
    {
        var request = Example(2);
        var steps = request["steps"]!.AsArray();
        steps.RemoveAt(4);
        (request["simulations"], request["includeValues"]) = (
            5001,
            new JsonArray("attritional", "worst", "xl_ceded", "cat", "n", "again")
        );
        steps.Add(
            JsonNode.Parse(
                """{"variable":"n","distribution":{"family":"poisson","parameters":{"mean":1}}}"""
            )
        );
        steps.Add(
            JsonNode.Parse(
                """{"apply":{"family":"student","parameters":{"rho":0.7,"df":3}},"to":["n","cat"]}"""
            )
        );
        steps.Add(JsonNode.Parse("""{"variable":"again","formula":"largest(attritional)"}"""));
        var coupled = await service.Post(Route, request).Json();
        steps.RemoveAll(step => step!["apply"] is not null);
        var apart = await service.Post(Route, request).Json();

        Assert.Equal(apart.ValuesOf("n"), coupled.ValuesOf("n"));
        Assert.NotEqual(apart.ValuesOf("cat"), coupled.ValuesOf("cat"));
        Assert.Equal(apart.ValuesOf("cat").Order(), coupled.ValuesOf("cat").Order());
        Assert.Equal(Years(apart), Years(coupled));
        Assert.Equal(coupled.ValuesOf("worst"), coupled.ValuesOf("again"));
        Near.Absolute(Exact["spearman gumbel 2"], Rho(coupled, "attritional", "cat"), 0.03);

        static IEnumerable<(double, double, double)> Years(JsonNode answer) =>
            answer
                .ValuesOf("attritional")
                .Zip(answer.ValuesOf("worst"), answer.ValuesOf("xl_ceded"))
                .Order();
    }

    [Fact]
    public async Task A_vine_is_imposed_on_a_dataset_s_columns_and_comes_back_as_CSV()
    {
        var id = await service.Dataset("year\n" + string.Join('\n', Enumerable.Range(1, 20_000)));
        string[] names = ["a", "b", "c", "d", "e", "f"];
        var steps = names
            .Select(
                object (variable) =>
                    new
                    {
                        variable,
                        datasetId = id,
                        column = "year",
                    }
            )
            .Append(new { applyModel = new { name = "home", @ref = "latest" }, to = names });
        var answer = await service.Post(Route, new { steps }).Json();
        Near.Absolute(6 / Math.PI * Math.Asin(0.11 / 2), Rho(answer, "c", "e"), 0.025);
        Assert.Equal(
            (20_000, 1, "dataset-rows-split"),
            (
                answer.Number("simulations"),
                answer.Number("models.0.version"),
                answer.Text("warnings.0.code")
            )
        );

        var csv = (
            await service.Post(
                Route,
                new { steps, includeValues = names[..2] },
                ("Accept", "text/csv")
            )
        ).Body.Split("\r\n");
        Assert.Equal(("a,b", "20000", 20_002), (csv[0], csv[^2].Split(',')[0], csv.Length));
    }

    [Fact]
    public async Task A_job_gives_the_direct_answer_from_the_version_that_was_live_when_it_was_accepted()
    {
        using var own = new Service(("Limits:HeavyRequests", "1"));
        await own.Post("/v1/models/home/versions", new { document = HomeService.Document })
            .Json(201);
        string[] names = ["a", "b", "c", "d", "e", "f"];
        var steps = names
            .Select(object (variable) => new { variable, values = Enumerable.Range(0, 50) })
            .Append(new { applyModel = new { name = "home", @ref = "latest" }, to = names });
        var direct = await own.Post(Route, new { steps }).Json();
        var url =
            $"/v1/jobs/{(await own.Post(Route, new { steps }, ("Prefer", "respond-async")).Json(202)).Text("id")}";
        await own.Post("/v1/models/home/versions", new { document = HomeService.Document })
            .Json(201);
        var job = await own.Client.Until(url, "succeeded");
        Assert.Equal(direct.ToJsonString(), job["result"]!.ToJsonString());
    }

    [Fact]
    public async Task Ties_do_not_let_the_order_of_the_values_pass_for_dependence()
    {
        object[] steps =
        [
            new { variable = "flat", values = new double[5000] },
            new { variable = "moved", values = Enumerable.Range(0, 5000) },
            new { variable = "bystander", values = Enumerable.Range(0, 5000) },
            new
            {
                apply = new { family = "gumbel", parameters = new { theta = 5 } },
                to = new[] { "flat", "moved" },
            },
        ];
        var answer = await service.Post(Route, new { steps }).Json();
        Near.Absolute(0, Rho(answer, "moved", "bystander"), 0.05);
        Assert.Null(answer.At("rankCorrelation.matrix.0.1"));
    }

    [Theory]
    [InlineData($$"""{{A}},{{A}}""", 422, "duplicate-variable", "steps[1].variable", "'a'")]
    [InlineData(
        $$"""{{A}},{"variable":"b","values":[1]}""",
        422,
        "wrong-length",
        "steps[1].values",
        "3 simulations"
    )]
    [InlineData(
        $$"""{{A}},{"variable":"b","formula":"a +* 2"}""",
        422,
        "syntax-error",
        "steps[1].formula",
        "position 4"
    )]
    [InlineData(
        $$"""{{A}},{"variable":"b","formula":"1/(a-2)"}""",
        422,
        "not-finite",
        "steps[1]",
        "'b' is NaN or infinite in 1 of 3"
    )]
    [InlineData(
        $$"""{{A}},{ {{Frank}},"to":["a","z"]}""",
        422,
        "unknown-variable",
        "steps[1].to[1]",
        "'z'"
    )]
    [InlineData(
        $$"""{{A}},{ {{Frank}},"to":["a"]}""",
        422,
        "wrong-dimension",
        "steps[1].to",
        "joins 2"
    )]
    [InlineData(
        $$"""{{A}},{ {{Frank}},"to":["a","a"]}""",
        422,
        "already-coupled",
        "steps[1].to[1]",
        "twice"
    )]
    [InlineData(
        $$"""{{A}},{{B}},{"variable":"c","formula":"a+b"},{ {{Frank}},"to":["a","b"]}""",
        422,
        "already-coupled",
        "steps[3].to[1]",
        "steps[2]"
    )]
    [InlineData(
        """{"variable":"a","values":[1],"formula":"1"}""",
        400,
        "invalid-step",
        "steps[0]",
        "one of"
    )]
    [InlineData(
        """{"variable":"2 b","formula":"1"}""",
        422,
        "invalid-name",
        "steps[0].variable",
        "letters"
    )]
    [InlineData(
        """
            {"variable":"a","compound":{"frequency":{"family":"poisson","parameters":{"mean":1e8}},
                                        "severity":{"family":"gamma","parameters":{"shape":1,"scale":1}}}}
            """,
        422,
        "limit-exceeded",
        "simulations",
        "Limits__Events"
    )]
    public Task Bad_input_names_its_step(
        string steps,
        int status,
        string code,
        string field,
        string mention
    ) => service.Post(Route, $$"""{"steps":[{{steps}}]}""").Problem(status, code, field, mention);

    private static JsonNode Example(int number) => ManualExamples.Of("simulations.md")[number];

    private static double Rho(JsonNode answer, string first, string second)
    {
        var names = answer
            .Items("rankCorrelation.variables")
            .Select(name => (string)name!)
            .ToList();
        return answer.Number(
            $"rankCorrelation.matrix.{names.IndexOf(first)}.{names.IndexOf(second)}"
        );
    }

    private static void AssertMean(JsonNode answer, string name, string quantity) =>
        Near.Absolute(
            Exact[quantity],
            answer.Number($"variables.{name}.mean"),
            3.5 * answer.Number($"variables.{name}.standardError"),
            name
        );
}
