using System.Text.Json.Nodes;
using CopulaService.Api.Tests.Platform.Jobs;

namespace CopulaService.Api.Tests.Features.Portfolios;

public sealed class ShockRouteTests(ReplicatedService service) : IClassFixture<ReplicatedService>
{
    private const string Aggregate = "/v1/models/book/versions/1/aggregate";
    private const string Frequency =
        """{"frequency": {"family": "gamma", "cv": 0.2, "regionalCv": 0.5}}""";
    private const string Fields = $$"""
        "perils": {"a": {{Frequency}}, "b": {{Frequency}}, "c": {{Frequency}}},
        "copula": {"family": "gumbel", "parameters": {"kendallTau": 0.5}
        }
        """;
    private const string Shocks = $$""" "shocks": { {{Fields}} } """;
    private const string Book = """ "policies": 200, "scenarios": 2000, "levels": [0.99] """;

    [Fact]
    public async Task Stored_shocks_give_the_figures_of_the_same_ones_in_the_request_directly_or_as_a_job()
    {
        var stored = await service
            .Post(
                "/v1/models/years/versions",
                $$"""{"document": {"kind": "shocks", {{Fields}} } }"""
            )
            .Json(201);
        const string Named =
            $$"""{ {{Book}}, "attribution": true, "shockModel": {"name": "years", "ref": "latest"} }""";

        var (given, named) = (
            await service
                .Post(Aggregate, $$"""{ {{Book}}, "attribution": true, {{Shocks}} }""")
                .Json(),
            await service.Post(Aggregate, Named)
        );

        Assert.Equal(
            named.Body,
            (await service.Client.Result(await service.Client.Start(Aggregate, Named))).Body
        );
        var result = named.Json();
        Assert.Equal(stored.Text("hash"), result.Text("shockModel.hash"));
        result.AsObject().Remove("shockModel");
        Assert.Equal(given.ToJsonString(), result.ToJsonString());
        Assert.True(
            given.Number("attribution.0.shocks.varUplift")
                > given.Number("attribution.0.vine.varUplift")
        );
        Assert.Superset(
            new HashSet<string> { "shocks-counted-twice", "one-region" },
            given.WarningCodes().ToHashSet()
        );
        Assert.DoesNotContain("independent-policies", given.WarningCodes());
    }

    [Fact]
    public async Task Regions_spread_the_regional_shocks_and_every_policy_needs_one()
    {
        var rows = Enumerable
            .Range(0, 400)
            .Select(policy => $"{policy},<b>{policy % 20}</b>,{(policy == 7 ? "" : "x")}");
        await service.Upload("id,area,gappy\n" + string.Join('\n', rows), "?id=homes").Json(201);

        var (spread, single) = (
            await Ask("""  "area" """, Shocks).Json(),
            await Ask("null", Shocks).Json()
        );

        Assert.True(
            spread.Number("vine.standardDeviation") < 0.6 * single.Number("vine.standardDeviation")
        );
        Assert.DoesNotContain("one-region", spread.WarningCodes());
        Assert.Contains(
            "region-has-no-effect",
            (await Ask("\"area\"", "\"seed\": 1").Json()).WarningCodes()
        );
        await Ask("\"gappy\"", Shocks).Problem(422, "missing-values", "portfolio.region", "row 9");
        await Ask("\"county\"", Shocks).Problem(422, "unknown-column", "portfolio.region");

        Task<Reply> Ask(string region, string more) =>
            service.Post(
                Aggregate,
                $$"""{"portfolio": {"datasetId": "homes", "region": {{region}} }, "scenarios": 1000, {{more}} }"""
            );
    }

    [Theory]
    [InlineData(Shocks + """, "systemicShare": 0.1""", 422, "conflicting-fields", "systemicShare")]
    [InlineData(
        Shocks + """, "shockModel": {"name": "years", "ref": "1"}""",
        422,
        "conflicting-fields",
        "shockModel"
    )]
    [InlineData(""" "shockModel": {"name": "book", "ref": "1"}""", 422, "wrong-kind", "shockModel")]
    [InlineData(
        """ "shockModel": {"name": "none", "ref": "1"}""",
        404,
        "model-not-found",
        "shockModel"
    )]
    [InlineData(""" "shocks": {"perils": {}}""", 422, "empty-list", "shocks.perils")]
    [InlineData(
        """ "shocks": {"perils": {"hail": {}}}""",
        422,
        "unknown-peril",
        "shocks.perils.hail"
    )]
    [InlineData(
        """ "shocks": {"perils": {"a": {"severity": {"family": "gamma", "cv": 15}}}}""",
        422,
        "out-of-range",
        "shocks.perils.a.severity.cv"
    )]
    [InlineData(
        """ "shocks": {"common": true, """ + Fields + "}",
        422,
        "conflicting-fields",
        "shocks.common"
    )]
    [InlineData(
        """ "shocks": {"perils": {"a": """
            + Frequency
            + """}, "copula": {"family": "frank", "parameters": {"theta": 2}}}""",
        422,
        "wrong-dimension",
        "shocks.copula"
    )]
    public Task Shocks_that_make_no_sense_are_refused_by_field(
        string fields,
        int status,
        string code,
        string field
    ) => service.Post(Aggregate, $"{{{Book}, {fields}}}").Problem(status, code, field);

    [Fact]
    public async Task A_book_in_a_simulation_has_the_scenarios_of_its_aggregate_and_is_coupled_and_ceded_with_events()
    {
        await service
            .Upload("Period,EventId,Loss\n2,1,90000\n2,2,70000\n7,3,20000", "?id=events")
            .Json(201);
        const string Layers = """ "layers": [{"name": "stop", "attachment": 100000}] """;
        var alone = await service
            .Post(Aggregate, $$"""{ {{Book}}, {{Shocks}}, {{Layers}}, "seed": 5}""")
            .Json();

        var result = await service
            .Post(
                "/v1/simulations",
                $$"""
                {"levels": [0.99], "steps": [
                  {"variable": "book", "aggregate": {"model": {"name": "book", "ref": "1"}, {{Book}}, {{Shocks}}, {{Layers}}, "seed": 5} },
                  {"variable": "cat", "periodLosses": {"datasetId": "events", "periods": 10},
                   "layers": [{"name": "xl", "attachment": 50000}]},
                  {"apply": {"family": "gumbel", "parameters": {"theta": 3} }, "to": ["cat", "book"]},
                  {"variable": "kept", "formula": "book - stop_ceded"},
                  {"variable": "net", "formula": "kept + cat - xl_ceded"}]}
                """
            )
            .Json();

        Assert.Equal((2000, "book"), (result.Number("simulations"), result.Text("models.0.name")));
        Assert.Equal(
            alone.Number("vine.levels.0.var"),
            result.Number("variables.book.levels.0.var")
        );
        Near.Relative(
            alone.Number("layers.0.vine.mean"),
            result.Number("variables.stop_ceded.mean"),
            1e-9
        );
        Near.Relative(
            alone.Number("net.vine.mean") + 12_000,
            result.Number("variables.net.mean"),
            1e-9
        );
        Assert.Equal(
            (100_000, 200_000),
            (
                result.Number("variables.kept.levels.0.tvar"),
                result.Number("variables.net.levels.0.var")
            )
        );
        Assert.Superset(
            new HashSet<string> { "one-region", "fields-ignored" },
            result.WarningCodes().ToHashSet()
        );
    }

    [Theory]
    [InlineData(
        """ "policies": 5, "scenarios": 7""",
        "wrong-length",
        "steps[0].aggregate.scenarios"
    )]
    [InlineData(""" "policies": 0""", "out-of-range", "steps[0].aggregate.policies")]
    [InlineData(
        """ "policies": 5, "layers": [{"name": "a b", "attachment": 1}]""",
        "invalid-name",
        "steps[0].aggregate.layers[0].name"
    )]
    [InlineData(
        """ "portfolio": {"datasetId": "book", "region": "x"}""",
        "unknown-column",
        "steps[0].aggregate.portfolio.region"
    )]
    public Task A_fault_in_a_simulation_s_book_names_its_step(
        string fields,
        string code,
        string field
    ) =>
        service
            .Post(
                "/v1/simulations",
                $$"""{"simulations": 100, "steps": [{"variable": "x", "aggregate": {"model": {"name": "book", "ref": "1"}, {{fields}} } }]}"""
            )
            .Problem(422, code, field);

    [Theory]
    [InlineData("null", false)]
    [InlineData("3", true)]
    public async Task Two_books_are_independent_unless_they_share_a_seed(string seed, bool areSame)
    {
        var book =
            $$""" "aggregate": {"model": {"name": "book", "ref": "1"}, "policies": 20, "seed": {{seed}} } """;
        var result = await service
            .Post(
                "/v1/simulations",
                $$"""{"simulations": 4000, "steps": [{"variable": "x", {{book}} }, {"variable": "y", {{book}} }]}"""
            )
            .Json();

        Near.Absolute(areSame ? 1 : 0, result.Number("rankCorrelation.matrix.0.1"), 0.05);
        Assert.Equal(areSame, result.WarningCodes().Contains("same-seed"));
    }

    // The quick twin of the benchmark shock-round-trip.
    [Fact]
    public async Task Shocks_and_a_vine_from_one_panel_give_its_spread_and_a_pooled_vine_counts_them_twice()
    {
        var planted = new PlantedYears
        {
            Years = 100,
            Regions = 4,
            Policies = 100,
            Rate = 0.3,
            Cv = 0.2,
            RegionalCv = 0.3,
            SeverityCv = 0.5,
            ShockRho = 0.5,
            PolicyRho = 0.4,
        };
        var trip = new ShockRoundTrip(
            planted,
            async (path, body) => JsonNode.Parse((await service.Post(path, body)).Body)!,
            service.Dataset
        );

        var (truth, (net, pooled)) = (
            trip.Truth(years: 2000),
            await trip.SimulateAsync(seed: 1, scenarios: 3000)
        );

        // A hundred years know the book's spread to about 10%, and the level of losses to 5%.
        Near.Relative(truth.Book, net.Book, 0.25);
        Near.Relative(truth.Policy, net.Policy, 0.13);
        Assert.InRange(pooled.Policy / net.Policy, 1.05, 1.25);
    }

    [Fact]
    public async Task The_report_has_the_figures_of_the_answer_and_keeps_names_as_text()
    {
        const string Request =
            $$"""{ {{Book}}, {{Shocks}}, "attribution": true, "confidence": 0.5, "layers": [{"name": "<b>top</b>", "attachment": 100000}]}""";

        var (result, page) = (
            await service.Post(Aggregate, Request).Json(),
            await service.Post(Aggregate, Request, ("Accept", "text/html"))
        );

        Assert.Equal("text/html", page.MediaType);
        string[] figures =
        [
            "vine.levels.0.var",
            "intervals.levels.0.var.1",
            "attribution.0.shocks.varUplift",
            "layers.0.vine.mean",
        ];
        Assert.All(figures, figure =>
            Assert.Contains(Whole(result, figure), page.Body, StringComparison.Ordinal)
        );
        Assert.Contains("shocks-taken-as-known", page.Body, StringComparison.Ordinal);
        Assert.DoesNotContain("<b>top", page.Body, StringComparison.Ordinal);
        Assert.Equal(
            (100_000, 0),
            (
                result.Number("net.vine.levels.0.var"),
                result.Number("layers.0.vine.exhaustionProbability")
            )
        );

        static string Whole(JsonNode node, string path) =>
            FormattableString.Invariant($"{node.Number(path):N0}");
    }
}
