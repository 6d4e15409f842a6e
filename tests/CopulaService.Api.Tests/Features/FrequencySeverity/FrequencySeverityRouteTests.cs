using System.Globalization;
using System.Text.Json.Nodes;
using CopulaService.Api.Demo;

namespace CopulaService.Api.Tests.Features.FrequencySeverity;

public sealed class FrequencySeverityRouteTests(HomeService service) : IClassFixture<HomeService>
{
    private const string Policies =
        """{"policies": [{"expectedCount": 0.07, "expectedSeverity": 2000}, {"expectedCount": 0.9, "expectedSeverity": 10}]}""";

    private static readonly string Book = MotorBook.Csv(8000);

    [RealDataFact]
    public async Task The_Australian_book_gives_the_reference_fit()
    {
        var request = Request(
            "aus",
            await service.Dataset(await File.ReadAllTextAsync(RealData.PathOf("aus-motor-glm.csv")))
        );
        (request["columns"]!["claimCount"], request["columns"]!["averageSeverity"]) = (
            "claim_count",
            "average_severity"
        );
        request["method"] = "sarmanov";
        foreach (var row in ReferenceFiles.Rows("aus-motor-fit.csv"))
        {
            request["severity"]!["family"] = row.Text("severity");
            var fit = (await FitAsync(request).Json(201))["fit"]!;
            (string Column, string Field)[] figures =
            [
                ("rebase_c", "rebase"),
                ("dispersion", "dispersion"),
                ("omega_min", "bounds.0"),
                ("omega_max", "bounds.1"),
                ("omega_likelihood", "likelihood.estimate"),
                ("se_likelihood", "likelihood.standardError"),
                ("omega_mean_equation", "estimate"),
                ("se_sandwich", "standardError"),
            ];
            Assert.All(figures, figure =>
                Near.Absolute(row[figure.Column], fit.Number(figure.Field), 1e-4, figure.Field)
            );
            Near.Absolute(
                row["rebase_c"] * row["factor_mean_equation"],
                fit.Number("portfolioFactor"),
                1e-6
            );
            Near.Absolute(0.037104, fit.Number("test.kendall.statistic"), 1e-6);
        }

        request["method"] = "conditional";
        var parameters = (await FitAsync(request).Json(201)).At("document.parameters")!;
        Near.Absolute(0.266085, parameters.Number("intercept"), 1e-6);
        Near.Absolute(-0.237631, parameters.Number("gamma"), 1e-6);

        // Few policies claim twice, so the methods that auto may take agree on the book's premium.
        request["method"] = "auto";
        var reference = ReferenceFiles.Rows("aus-motor-fit.csv")[0];
        Near.Relative(
            reference["rebase_c"] * reference["factor_mean_equation"],
            (await FitAsync(request).Json(201)).Number("fit.portfolioFactor"),
            0.015
        );
    }

    [Theory]
    [InlineData("sarmanov")]
    [InlineData("gaussian")]
    [InlineData("fgm")]
    [InlineData("conditional")]
    [InlineData("exponential")]
    [InlineData("independence")]
    public async Task Factors_ignore_the_currency_and_survive_export_and_import(string method)
    {
        var pence = Book.TrimEnd()
            .Split('\n')
            .Select(
                (line, i) =>
                    i == 0
                        ? line
                        : string.Join(
                            ',',
                            line.Split(',').Select((cell, c) => c is 2 or 4 ? $"{cell}00" : cell)
                        )
            );
        var version = await FitAsync(
                Request($"{method}-pounds", await service.Dataset(Book), method)
            )
            .Json(201);
        await FitAsync(
                Request($"{method}-pence", await service.Dataset(string.Join('\n', pence)), method)
            )
            .Json(201);
        var document = await service.Get($"/v1/models/{method}-pounds/versions/1/export").Json();
        Assert.Equal(
            version.Text("hash"),
            (
                await service.Post($"/v1/models/{method}-copy/versions", new { document }).Json(201)
            ).Text("hash")
        );

        var factors = await FactorsAsync("pounds");
        Assert.Equal(factors, await FactorsAsync("copy"));
        Assert.All(factors.Zip(await FactorsAsync("pence")), pair =>
            Near.Relative(pair.First, pair.Second, 1e-9)
        );
        Assert.True(
            method == "independence" ? factors is [1, 1] : factors[1] < factors[0] - 0.01,
            string.Join(' ', factors)
        );

        async Task<double[]> FactorsAsync(string model) =>
            [
                .. (
                    await service
                        .Post($"/v1/models/{method}-{model}/versions/1/corrections", Policies)
                        .Json()
                )
                    .Items()
                    .Select(item => item.Number("factor")),
            ];
    }

    [Fact]
    public async Task A_dataset_s_corrections_add_up_to_the_portfolio_factor_and_diagnostics_cover_the_book()
    {
        var datasetId = await service.Dataset(Book);
        var version = await FitAsync(Request("whole", datasetId, "sarmanov")).Json(201);
        var request = new
        {
            datasetId,
            columns = new
            {
                expectedCount = "expected_count",
                expectedSeverity = "expected_severity",
                id = "policy",
            },
        };
        var lines = (
            await service.Post(
                "/v1/models/whole/versions/1/corrections",
                request,
                ("Accept", "text/csv")
            )
        )
            .Body.TrimEnd()
            .Split("\r\n");
        Assert.Equal(
            ("id,factor,independentPremium,premium", "M8000"),
            (lines[0], lines[^1].Split(',')[0])
        );
        Near.Relative(version.Number("fit.portfolioFactor"), Total(3) / Total(2), 1e-12);

        var diagnostics = await service.Get("/v1/models/whole/versions/1/diagnostics").Json();
        Assert.Equal(
            8000,
            diagnostics.Items("byRiskDecile").Sum(decile => decile.Number("policies"))
        );
        var twice = diagnostics.Items("byClaimCount")[1];
        Near.Absolute(
            twice.Number("actualSeverity"),
            twice.Number("modelledSeverity"),
            2 * twice.Number("standardError")
        );

        double Total(int column) =>
            lines
                .Skip(1)
                .Sum(line => double.Parse(line.Split(',')[column], CultureInfo.InvariantCulture));
    }

    [Fact]
    public async Task A_test_without_predictions_uses_the_book_s_means()
    {
        var request = Request("none", await service.Dataset(MotorBook.Csv(40_000)));
        request.AsObject().Remove("model");
        request.AsObject().Remove("method");
        request["columns"] = JsonNode.Parse(
            """{"claimCount": "claims", "averageSeverity": "severity"}"""
        );
        var test = await service.Post("/v1/dependence-tests", request).Json();
        Assert.True((bool)test["dependent"]! && test.Number("meanSeverity.statistic") < -2);
        Assert.Equal("rank-tests-mislead", test.Text("warnings.0.code"));
    }

    [Theory]
    [InlineData("M,1.5,10,0.1,10", "fractional-count", "claimCount")]
    [InlineData("M,-1,10,0.1,10", "out-of-range", "claimCount")]
    [InlineData("M,1,0,0.1,10", "claim-without-severity", "averageSeverity")]
    [InlineData("M,2,,0.1,10", "claim-without-severity", "averageSeverity")]
    [InlineData("M,0,10,0.1,10", "severity-without-claim", "averageSeverity")]
    [InlineData("M,0,,0,10", "out-of-range", "expectedCount")]
    [InlineData("M,0,0,0.1,-10", "out-of-range", "expectedSeverity")]
    [InlineData("M,0,0,0.1,NA", "missing-values", "expectedSeverity")]
    public async Task A_bad_row_is_named(string row, string code, string column) =>
        await FitAsync(Request("refused", await service.Dataset(Book + row)))
            .Problem(422, code, $"columns.{column}", "row 8002");

    [Fact]
    public async Task A_missing_dispersion_an_impossible_omega_and_the_wrong_route_are_refused()
    {
        var request = Request("refused", await service.Dataset(Book));
        request["frequency"]!["family"] = "negative-binomial";
        await FitAsync(request).Problem(400, "missing-field", "frequency.dispersion");

        var document = JsonNode.Parse(
            """
            {"kind": "frequency-severity", "method": "sarmanov", "frequency": {"family": "poisson"},
             "severity": {"family": "gamma", "dispersion": 3}, "parameters": {"omega": 50}}
            """
        )!;
        await service
            .Post("/v1/models/typed/versions", new { document })
            .Problem(422, "out-of-range", "document.parameters.omega");
        document["parameters"]!["omega"] = 4.5;
        await service.Post("/v1/models/typed/versions", new { document }).Json(201);
        Assert.Equal(
            "outside-admissible-range",
            (await service.Post("/v1/models/typed/versions/1/corrections", Fleet(50)).Json()).Text(
                "warnings.0.code"
            )
        );
        await service
            .Post("/v1/models/typed/versions/1/corrections", Fleet(0))
            .Problem(422, "out-of-range", "policies[0].expectedCount");
        await service
            .Post("/v1/models/typed/versions/1/quotes", "{}")
            .Problem(422, "wrong-kind", null, "/corrections");
        await service
            .Post($"{HomeService.Version}/corrections", Policies)
            .Problem(422, "wrong-kind", null, "/quotes");

        static object Fleet(double expectedCount) =>
            new { policies = new[] { new { expectedCount, expectedSeverity = 1 } } };
    }

    private static JsonNode Request(string model, string datasetId, string method = "auto") =>
        JsonNode.Parse(
            $$"""
            {"model": "{{model}}", "datasetId": "{{datasetId}}", "method": "{{method}}", "permutations": 99,
             "frequency": {"family": "poisson"}, "severity": {"family": "gamma"},
             "columns": {"claimCount": "claims", "averageSeverity": "severity",
                         "expectedCount": "expected_count", "expectedSeverity": "expected_severity"} }
            """
        )!;

    private Task<Reply> FitAsync(JsonNode request) =>
        service.Post("/v1/fits/frequency-severity", request);
}
