using System.Text.Json.Nodes;
using CopulaService.Api.Tests.Features.Pricing;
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
