using System.Text.Json.Nodes;

namespace CopulaService.Api.Tests.Features.Models;

public sealed class ImportTests(HomeService service) : IClassFixture<HomeService>
{
    [Fact]
    public async Task The_hash_ignores_the_order_of_edges_and_whether_defaults_are_written()
    {
        var document = HomeService.Document;
        document["formatVersion"] = 1;
        document["vine"]!["edges"] = new JsonArray([
            .. document.Items("vine.edges").Reverse().Select(edge => edge.DeepClone()),
        ]);
        document.At("vine.edges.0.copula")!["rotation"] = 0;
        document.At("vine.edges.0")!["given"] = new JsonArray("fire", "storm");
        var original = (await service.Get(HomeService.Version).Json()).Text("hash");
        Assert.Equal(original, (await Import("reordered", document).Json(201)).Text("hash"));

        var exported = await service.Get($"{HomeService.Version}/export").Json();
        Assert.Equal(original, (await Import("exported", exported).Json(201)).Text("hash"));
        exported.At("vine.edges.0.copula.parameters")!["theta"] = 1.4086;
        Assert.NotEqual(original, (await Import("exported", exported).Json(201)).Text("hash"));
    }

    [Theory]
    [InlineData(
        "vine.edges.0.copula.parameters",
        "theta",
        "0.5",
        422,
        "out-of-range",
        "vine.edges[0].copula.parameters.theta"
    )]
    [InlineData(
        "vine.edges.0.copula.parameters",
        "rho",
        "0.5",
        400,
        "unknown-parameter",
        "vine.edges[0].copula.parameters.rho"
    )]
    [InlineData(
        "vine.edges.0.copula",
        "family",
        "\"normal\"",
        422,
        "unknown-family",
        "vine.edges[0].copula.family"
    )]
    [InlineData(
        "vine.edges.0.copula",
        "rotation",
        "45",
        422,
        "out-of-range",
        "vine.edges[0].copula.rotation"
    )]
    [InlineData(
        "vine.edges.0",
        "perils",
        """["flood","hail"]""",
        422,
        "unknown-peril",
        "vine.edges[0].perils[1]"
    )]
    [InlineData(
        "vine.edges.0",
        "perils",
        """["flood"]""",
        422,
        "not-a-vine",
        "vine.edges[0].perils"
    )]
    [InlineData("vine.edges.5", "given", """["theft"]""", 422, "not-a-vine", "vine.edges[5]")]
    [InlineData(
        "marginals.fire",
        "claimProbability",
        "null",
        400,
        "missing-field",
        "marginals.fire.claimProbability"
    )]
    [InlineData(
        "marginals.fire.severity.parameters",
        "scale",
        "-1",
        422,
        "out-of-range",
        "marginals.fire.severity.parameters.scale"
    )]
    public async Task A_faulty_document_is_refused_by_field_and_stores_nothing(
        string path,
        string key,
        string value,
        int status,
        string code,
        string field
    )
    {
        var document = HomeService.Document;
        document.At(path)![key] = JsonNode.Parse(value);
        await Import("faulty", document).Problem(status, code, $"document.{field}");
        Assert.Equal(404, (await service.Get("/v1/models/faulty")).Status);
    }

    [Fact]
    public async Task Diagnostics_give_the_copula_s_own_measures()
    {
        var diagnostics = await service.Get($"{HomeService.Version}/diagnostics").Json();
        Near.Absolute(1 - (1 / 1.6129), diagnostics.Number("kendallTau.0.1"), 1e-12);
        Near.Absolute(
            (Math.Pow(0.99, Math.Pow(2, 1 / 1.6129)) - 0.98) / 0.01,
            diagnostics.Number("upperTail.1.0"),
            1e-10
        );
        var edge = diagnostics
            .Items("edges")
            .Single(edge => edge["perils"]!.ToJsonString() == """["flood","subsidence"]""");
        Near.Absolute(2 - Math.Pow(2, 1 / 1.6129), edge.Number("upperTail"), 1e-12);
    }

    [Fact]
    public Task On_SQLite_concurrent_imports_are_numbered_in_turn_and_price_the_same_after_a_restart() =>
        ImportAndRestartAsync();

    [PostgresFact]
    public async Task On_PostgreSQL_concurrent_imports_are_numbered_in_turn_and_price_the_same_after_a_restart()
    {
        using var server = new PostgresServer();
        await ImportAndRestartAsync(("ConnectionStrings:Registry", server.CreateDatabase()));
    }

    private static async Task ImportAndRestartAsync(params (string, string)[] settings)
    {
        using var own = new Service(settings);
        var independent = HomeService.Document;
        independent["vine"]!["edges"] = new JsonArray();
        var imports = await Task.WhenAll(
            Enumerable
                .Range(0, 20)
                .Select(_ =>
                    own.Post("/v1/models/home/versions", new { document = HomeService.Document })
                        .Json(201)
                )
        );
        Assert.Equal(
            Enumerable.Range(1, 20),
            imports.Select(version => (int)version.Number("version")).Order()
        );
        await own.Post("/v1/models/home/versions", new { document = independent }).Json(201);

        var before = await QuotesAsync();
        own.Restart();
        Assert.Equal(before, await QuotesAsync());
        Assert.Equal(imports[0].Text("hash"), JsonNode.Parse(before[0])!.Text("model.hash"));
        Assert.Equal(1, JsonNode.Parse(before[1])!.Number("loadingFactor"));

        Task<string[]> QuotesAsync() =>
            Task.WhenAll(
                new[] { 20, 21 }.Select(async version =>
                    (
                        await own.Post(
                            $"/v1/models/home/versions/{version}/quotes",
                            """{"terms":{"deductible":5000}}"""
                        )
                    ).Body
                )
            );
    }

    private Task<Reply> Import(string model, JsonNode document) =>
        service.Post($"/v1/models/{model}/versions", new { document });
}
