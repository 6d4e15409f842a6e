using System.Text.Json.Nodes;

namespace CopulaService.Api.Tests.Features.Comparisons;

public sealed partial class ComparisonTests
{
    [Fact]
    public async Task Only_the_version_that_was_fitted_to_the_file_is_corrected_and_only_there()
    {
        await ImportAsync("mixed", "gaussian", new { rho = 0.2 });
        await FitAsync("mixed", Csv(seed: 1), "abc");
        var (copy, fresh) = (await service.Dataset(Csv(1)), await service.Dataset(Csv(2)));

        var own = await TestAsync("mixed", $"datasetId={copy}");
        var reversed = await TestAsync("mixed", "from=2&to=1");
        var unseen = await TestAsync("mixed", $"datasetId={fresh}");
        var itself = await TestAsync("mixed", "from=2&to=2");

        Assert.Equal(("to-better", 3), (own.Text("verdict"), own.Number("correction")));
        Near.Relative(
            (own.Number("difference") - 3) / own.Number("standardError"),
            own.Number("z"),
            1e-12
        );
        Assert.Matches("^Version 2 describes.*Version 2 was fitted", own.Text("explanation"));
        Assert.Equal(
            ("from-better", -own.Number("z")),
            (reversed.Text("verdict"), reversed.Number("z"))
        );
        Assert.Equal(("to-better", 0), (unseen.Text("verdict"), unseen.Number("correction")));
        Assert.Equal(("inconclusive", null), (itself.Text("verdict"), itself["pValue"]));
    }

    [Fact]
    public async Task A_version_that_rules_out_rows_loses_without_a_p_value()
    {
        await ImportAsync("ruled", "gaussian", new { rho = 0.2 });
        await ImportAsync("ruled", "power-divergence", new { lambda = 0.5 });
        var query = $"datasetId={await service.Dataset(Csv(1))}";

        var one = await TestAsync("ruled", query);
        var both = await TestAsync("ruled", $"{query}&from=2");

        Assert.Equal(("from-better", null), (one.Text("verdict"), one["pValue"]));
        Assert.Matches(@"version 2 rules out \d+ of the rows", one.Text("explanation"));
        Assert.Equal("inconclusive", both.Text("verdict"));
    }

    [Fact]
    public async Task Versions_that_drop_as_many_rows_but_not_the_same_ones_are_not_tested()
    {
        var csv = $"{Csv(1)}\n1,,1\n1,1,";
        await FitAsync("gaps", csv, "ab");
        await FitAsync("gaps", csv, "ac");

        var test = await TestAsync("gaps", "to=2");

        Assert.Equal(("inconclusive", null), (test.Text("verdict"), test["z"]));
        Assert.Contains("different rows", test.Text("explanation"), StringComparison.Ordinal);
    }

    private static string Csv(int seed) =>
        new PlantedBook(
            Build.ModelOf(Build.VineOf("abc")),
            new StudyBook(400, 1).Losses(new(seed))
        ).ToCsv();

    private Task<JsonNode> ImportAsync(string model, string family, object parameters)
    {
        string[] perils = ["a", "b"];
        var edges = new[] { new { perils, copula = new { family, parameters } } };
        var document = new { kind = "vine", vine = new { perils, edges } };
        return service.Post($"/v1/models/{model}/versions", new { document }).Json(201);
    }

    private async Task FitAsync(string model, string csv, string perils) =>
        await service
            .Post(
                "/v1/fits/vine",
                new
                {
                    model,
                    datasetId = await service.Dataset(csv),
                    perils = perils.Select(letter => $"{letter}"),
                    families = new[] { "gaussian" },
                    missing = "drop",
                }
            )
            .Json(201);

    private async Task<JsonNode> TestAsync(string model, string query) =>
        (await service.Get($"/v1/models/{model}/comparison?{query}").Json()).At("score.test")!;
}
