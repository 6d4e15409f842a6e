using System.Text.Json.Nodes;
using CopulaService.Api.Demo;

namespace CopulaService.Api.Tests.Features.Comparisons;

public sealed partial class ComparisonTests(HomeService service) : IClassFixture<HomeService>
{
    [Fact]
    public async Task Edges_pairs_and_the_standard_quote_show_an_edit_and_ignore_a_respelling()
    {
        var document = HomeService.Document;
        document.At("vine.edges.0.copula.parameters")!["theta"] = 4;
        document.At("vine.edges.9")!["perils"] = new JsonArray("escape_of_water", "subsidence");
        document.At("vine.edges.9.copula")!["rotation"] = 270;
        document.At("vine.edges.10")!["copula"] = JsonNode.Parse(
            """{"family": "frank", "parameters": {"theta": 0.1}}"""
        );
        document.At("vine.edges")!.AsArray().RemoveAt(11);
        await service.Post("/v1/models/home/versions", new { document }).Json(201);

        var change = await service.Get("/v1/models/home/comparison").Json();
        Assert.Equal((1, 2), (change.Number("from.version"), change.Number("to.version")));
        Assert.Equal("fire", Assert.Single(change.Items("edges.added")).Text("perils.1"));
        Assert.Equal("theft", Assert.Single(change.Items("edges.removed")).Text("perils.1"));
        Near.Absolute(
            0.75,
            Assert.Single(change.Items("edges.changed")).Number("kendallTau.to"),
            1e-12
        );
        Near.Absolute((1 / 1.6129) - 0.25, change.Number("pairs.0.kendallTau.change"), 1e-12);
        Assert.Equal("no-score", change.Text("warnings.0.code"));

        var terms = new
        {
            deductible = change.Number("quote.deductible"),
            limit = change.Number("quote.limit"),
        };
        var quote = await service.Post("/v1/models/home/versions/2/quotes", new { terms }).Json();
        Assert.Equal(
            (2000, quote.Number("loadingFactor")),
            (terms.deductible, change.Number("quote.loadingFactor.to"))
        );
    }

    [Fact]
    public async Task Both_versions_are_scored_on_the_newer_one_s_data_for_as_long_as_it_is_kept()
    {
        await service.Upload(HomeBook.Csv(8000), "?id=newer").Json(201);
        var older = await service.Dataset(HomeBook.Csv(3000));
        await service
            .Post(
                "/v1/fits/vine",
                new
                {
                    model = "refit",
                    datasetId = older,
                    perils = HomeBook.Perils.Take(2),
                }
            )
            .Json(201);
        var fit = await service
            .Post(
                "/v1/fits/vine",
                new
                {
                    model = "refit",
                    datasetId = "newer",
                    perils = HomeBook.Perils.Take(3),
                    exposure = "exposure",
                }
            )
            .Json(201);
        var score = await service
            .Post(
                "/v1/models/refit/versions/1/score",
                new { datasetId = "newer", exposure = "exposure" }
            )
            .Json();

        var change = await service.Get("/v1/models/refit/comparison?from=1&to=2").Json();
        Assert.Equal(
            ("storm", score.Number("bic")),
            (change.Text("perilsAdded.0"), change.Number("score.bic.from"))
        );
        Near.Relative(fit.Number("fit.bic"), change.Number("score.bic.to"), 1e-12);

        await service.Delete("/v1/datasets/newer");
        await service.Upload(HomeBook.Csv(500), "?id=newer").Json(201);
        Assert.Null((await service.Get("/v1/models/refit/comparison").Json())["score"]);
        Assert.Equal(
            3000,
            (await service.Get($"/v1/models/refit/comparison?datasetId={older}").Json()).Number(
                "score.rows"
            )
        );
        await service
            .Get("/v1/models/refit/comparison?datasetId=none")
            .Problem(404, "dataset-not-found", "datasetId");
    }

    [Fact]
    public async Task Fits_to_joint_claims_are_scored_on_joint_claims()
    {
        var datasetId = await service.Dataset(HomeBook.Csv(20_000));
        var clayton = await FitAsync("clayton", "both-positive");
        var gumbel = await FitAsync("gumbel", "both-positive");

        var change = await service.Get("/v1/models/joint/comparison").Json();
        var score = await service
            .Post("/v1/models/joint/versions/2/score", new { datasetId })
            .Json();

        Assert.InRange(gumbel.Number("rows"), 20, 1000);
        Assert.Equal(gumbel.Number("rows"), change.Number("score.rows"));
        Near.Absolute(clayton.Number("candidates.0.bic"), change.Number("score.bic.from"), 1e-6);
        Near.Absolute(gumbel.Number("candidates.0.bic"), change.Number("score.bic.to"), 1e-6);
        Assert.Equal(change.Number("score.bic.to"), score.Number("bic"));

        await FitAsync("gumbel", "all");
        var mixed = await service.Get($"/v1/models/joint/comparison?datasetId={datasetId}").Json();
        Assert.Null(mixed["score"]);
        Assert.Contains("no-score", mixed.WarningCodes());

        Task<JsonNode> FitAsync(string family, string rows) =>
            service
                .Post(
                    "/v1/fits/copula",
                    new
                    {
                        model = "joint",
                        datasetId,
                        columns = new[] { "flood", "storm" },
                        families = new[] { family },
                        rotations = new[] { 0 },
                        rows,
                    }
                )
                .Json();
    }

    [Fact]
    public async Task A_fit_with_predictions_beside_one_without_earns_a_warning()
    {
        var datasetId = await service.Dataset(HomeBook.Csv(3000));
        var perils = HomeBook.Perils.Take(2);
        await service
            .Post(
                "/v1/fits/vine",
                new
                {
                    model = "rated",
                    datasetId,
                    perils,
                }
            )
            .Json(201);
        await service
            .Post(
                "/v1/fits/vine",
                new
                {
                    model = "rated",
                    datasetId,
                    perils,
                    predictions = new { },
                }
            )
            .Json(201);

        Assert.Contains(
            "fitted-differently",
            (await service.Get("/v1/models/rated/comparison").Json()).WarningCodes()
        );
        Assert.DoesNotContain(
            "fitted-differently",
            (await service.Get("/v1/models/rated/comparison?to=1").Json()).WarningCodes()
        );
    }

    [Fact]
    public async Task Frequency_severity_versions_compare_by_factor_and_by_the_fit_s_own_BIC()
    {
        var datasetId = await service.Dataset(MotorBook.Csv(8000));
        JsonNode? last = null;
        foreach (var method in new[] { "independence", "conditional" })
        {
            var (frequency, severity) = (new { family = "poisson" }, new { family = "gamma" });
            var request = new
            {
                model = "motor",
                datasetId,
                columns = MotorBook.Columns,
                frequency,
                severity,
                method,
            };
            last = await service.Post("/v1/fits/frequency-severity", request).Json(201);
        }

        var change = await service.Get("/v1/models/motor/comparison").Json();
        Assert.Equal(1, change.Number("factors.0.factor.from"));
        Near.Relative(last!.Number("fit.comparison.0.bic"), change.Number("score.bic.from"), 1e-12);
        Near.Relative(last!.Number("fit.comparison.4.bic"), change.Number("score.bic.to"), 1e-12);
        Near.Absolute(
            change.Number("score.logLikelihood.change"),
            change.Number("score.test.difference"),
            1e-8
        );
        Assert.Equal(1, change.Number("score.test.correction"));
    }
}
