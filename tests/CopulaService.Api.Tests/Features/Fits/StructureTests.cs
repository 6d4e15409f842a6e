using System.Text.Json.Nodes;
using CopulaService.Api.Tests.Platform.Jobs;
using CopulaService.Domain.Distributions;
using static CopulaService.Tests.Build;

namespace CopulaService.Api.Tests.Features.Fits;

public sealed class StructureTests(Service service) : IClassFixture<Service>
{
    private const string Star =
        """{"edges": [{"perils": ["b", "a"]}, {"perils": ["a", "c"]}, {"perils": ["b", "c"], "given": ["a"]}]}""";

    // A free fit finds the chain a–b–c.
    private static readonly string Book = PlantedBook
        .Draw(
            ModelOf(
                VineOf(
                    "abc",
                    Edge("ab", Copula("gaussian", 0.7)),
                    Edge("bc", Copula("gaussian", 0.6))
                ),
                [.. Enumerable.Repeat(new Marginal(0.3, Severity("lognormal", 7, 1)), 3)]
            ),
            10_000,
            seed: 1
        )
        .ToCsv();

    [Fact]
    public async Task Listed_edges_are_kept_and_fitted_to_the_same_model()
    {
        var edges = (await FitAsync("listed", Star).Json(201)).Items("document.vine.edges");
        var rho = edges.ToDictionary(
            edge => string.Concat(edge.Items("perils")),
            edge => edge.Number("copula.parameters.rho")
        );

        // The chain's a–c is 0.7 × 0.6, and b–c given a is the partial correlation.
        Near.Absolute(0.7, rho["ba"], 0.03);
        Near.Absolute(0.42, rho["ac"], 0.04);
        Near.Absolute(
            (0.6 - 0.7 * 0.42) / Math.Sqrt((1 - 0.49) * (1 - 0.42 * 0.42)),
            rho["bc"],
            0.04
        );
    }

    [Fact]
    public async Task An_edge_that_is_left_out_and_matters_is_a_warning()
    {
        var version = await FitAsync(
                "partial",
                """{"edges": [{"perils": ["a", "b"]}, {"perils": ["a", "c"]}]}"""
            )
            .Json(201);
        Assert.Equal(2, version.Items("document.vine.edges").Length);
        Assert.Contains("dependence-left-out", version.WarningCodes());
    }

    [Fact]
    public async Task A_version_s_structure_is_refitted_directly_or_as_a_job_and_recorded_by_number()
    {
        const string Like = """{"like": {"name": "approved", "ref": "latest"}}""";
        var approved = await FitAsync("approved", Star).Json(201);
        var refit = await FitAsync("refit", Like).Json(201);
        var queued = await service.Client.Result(
            await service.Client.Start("/v1/fits/vine", await RequestAsync("refit", Like))
        );

        Assert.Equal(approved.Text("hash"), refit.Text("hash"));
        Assert.Equal(approved.Text("hash"), JsonNode.Parse(queued.Body)!.Text("hash"));
        Assert.Equal(
            ("1", 3),
            (
                refit.Text("fit.settings.structure.like.ref"),
                refit.Items("fit.settings.structure.edges").Length
            )
        );
        Assert.NotEqual(
            approved.Text("hash"),
            (await FitAsync("free", "null").Json(201)).Text("hash")
        );
    }

    [Fact]
    public async Task A_version_of_other_perils_is_refused()
    {
        await service
            .Post("/v1/models/other/versions", new { document = HomeService.Document })
            .Json(201);
        await FitAsync("refused", """{"like": {"name": "other", "ref": "1"}}""")
            .Problem(422, "perils-differ", "structure.like", "flood");
    }

    [Theory]
    [InlineData("{}", 400)]
    [InlineData("""{"edges": [], "like": {"name": "a", "ref": "1"}}""", 400)]
    [InlineData("""{"edges": [{"perils": ["a", "hail"]}]}""", 422)]
    [InlineData(
        """{"edges": [{"perils": ["a", "b"]}, {"perils": ["b", "c"]}, {"perils": ["a", "c"]}]}""",
        422
    )]
    public async Task A_structure_that_is_no_vine_of_these_perils_is_refused(
        string structure,
        int status
    ) =>
        Assert.StartsWith(
            "structure",
            (await FitAsync("refused", structure).Json(status)).Text("field"),
            StringComparison.Ordinal
        );

    private async Task<Reply> FitAsync(string model, string structure) =>
        await service.Post("/v1/fits/vine", await RequestAsync(model, structure));

    private async Task<string> RequestAsync(string model, string structure) =>
        $$"""
            {"model": "{{model}}", "datasetId": "{{await service.Dataset(
                Book
            )}}", "perils": ["a", "b", "c"],
             "families": ["gaussian"], "structure": {{structure}} }
            """;
}
