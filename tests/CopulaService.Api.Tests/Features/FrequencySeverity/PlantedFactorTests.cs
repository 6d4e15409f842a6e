using System.Text.Json.Nodes;

namespace CopulaService.Api.Tests.Features.FrequencySeverity;

/// <summary>A fit must give back the factors of the law that made its book.</summary>
public sealed class PlantedFactorTests(Service service) : IClassFixture<Service>
{
    private static readonly double[] ExpectedCounts = [0.2, 2.5];

    [Theory]
    [InlineData("sarmanov", -5, 0, "gamma")]
    [InlineData("gaussian", 0.3, 0.7, "lognormal")]
    [InlineData("exponential", -0.2, 0, "gamma")]
    [InlineData("exponential", 0.08, 0.7, "lognormal")]
    public async Task Auto_gives_back_the_planted_factors(
        string method,
        double parameter,
        double alpha,
        string severity
    )
    {
        var (law, model) = (
            new PlantedLaw(method, parameter, alpha, severity),
            $"{method}-{severity}"
        );
        var version = await FitAsync(model, law, ExpectedCounts, policies: 60_000);
        Assert.Equal(method, version.Text("fit.method"));
        Assert.DoesNotContain("severity-level-varies", version["warnings"]!.ToJsonString());

        var corrections = await CorrectAsync(model, ExpectedCounts).Json();
        Assert.All(ExpectedCounts.Zip(corrections.Items()), priced =>
            Near.Relative(
                new PlantedRisk(law, priced.First).Factor,
                priced.Second.Number("factor"),
                0.015
            )
        );
    }

    [Fact]
    public async Task A_book_of_fleets_is_tested_by_its_trend_and_explained()
    {
        var version = await FitAsync(
            "fleets",
            new("exponential", -0.05, 0, "gamma"),
            [10, 30],
            2000
        );
        Assert.Equal(
            ("exponential", 1.0),
            (version.Text("fit.method"), version.Number("document.formatVersion"))
        );
        Assert.Null(version.At("fit.test.meanSeverity.pValue"));
        Assert.Equal("counts-beyond-kernel", version.Items("fit.test.warnings")[^1].Text("code"));

        var diagnostics = await service.Get("/v1/models/fleets/versions/1/diagnostics").Json();
        var most = diagnostics.Items("byClaimCount")[^1];
        Near.Absolute(
            most.Number("actualSeverity"),
            most.Number("modelledSeverity"),
            3 * most.Number("standardError")
        );

        var report = (await service.Get("/v1/models/fleets/versions/1/report")).Body;
        string[] phrases =
        [
            version.Text("fit.reason"),
            "The trend test decides",
            "mean severity by 0.95",
            "Deviance",
        ];
        Assert.All(phrases, phrase => Assert.Contains(phrase, report, StringComparison.Ordinal));
    }

    [Fact]
    public async Task An_imported_rise_refuses_the_policies_whose_premium_it_makes_infinite()
    {
        // With α = 1 and γ = 0.5, E[e^(γN)] is infinite from an expected count of 1.54.
        await FitAsync("rising", new("exponential", 0, 1, "gamma"), ExpectedCounts, policies: 1000);
        await service
            .Post(
                "/v1/models/rising/versions",
                """
                {"document": {"kind": "frequency-severity", "method": "exponential",
                 "frequency": {"family": "negative-binomial", "dispersion": 1},
                 "severity": {"family": "gamma", "dispersion": 1}, "parameters": {"gamma": 0.5}}}
                """
            )
            .Json(201);
        await CorrectAsync("rising", [1.5, 1.6])
            .Problem(422, "out-of-range", "policies[1].expectedCount");

        var diagnostics = await service.Get("/v1/models/rising/versions/2/diagnostics").Json();
        Assert.Equal(1, diagnostics.Items("factorCurve")[^1].Number("expectedCount"));
        Assert.Equal(200, (await service.Get("/v1/models/rising/versions/2/report")).Status);
        var comparison = await service.Get("/v1/models/rising/comparison").Json();
        Assert.Null(comparison["score"]!.At("bic.to"));
    }

    private async Task<JsonNode> FitAsync(
        string model,
        PlantedLaw law,
        double[] means,
        int policies
    )
    {
        var datasetId = await service.Dataset(PlantedClaimsFile.Csv(law, means, policies, seed: 1));
        var request = PlantedClaimsFile.FitRequest(model, datasetId, law, law.Severity);
        return await service.Post("/v1/fits/frequency-severity", request).Json(201);
    }

    private Task<Reply> CorrectAsync(string model, double[] means) =>
        service.Post(
            $"/v1/models/{model}/versions/latest/corrections",
            PlantedClaimsFile.CorrectionsRequest(means)
        );
}
