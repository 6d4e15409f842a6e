using System.Text.Json.Nodes;
using CopulaService.Domain.Copulas;

namespace CopulaService.Api.Tests.Features.Fits;

public sealed class PredictionTests(Service service) : IClassFixture<Service>
{
    private const string Header = "years,a,b,pa,ma,pb,mb";

    private const string Predictions =
        ""","predictions":{"a":{"claimProbability":"pa","meanSeverity":"ma"},"b":{"claimProbability":"pb","meanSeverity":"mb"}}""";

    [Fact]
    public async Task Shared_risk_factors_look_like_dependence_until_predictions_take_them_out()
    {
        var id = await UploadAsync(Book(PairCopula.Independent));
        var raw = await FitAsync(id, "").Json(201);
        Assert.InRange(raw.Number("fit.logLikelihood"), 100, double.MaxValue);
        Assert.Equal("exposure-varies", raw.Text("warnings.0.code"));
        Assert.Equal(
            "independence",
            Copula(await FitAsync(id, Predictions).Json(201)).Text("family")
        );
    }

    [Fact]
    public async Task A_residual_Gumbel_is_recovered_with_its_residual_severity_and_scores_as_it_fitted()
    {
        var rows = Book(Build.Copula("gumbel", 1.5));
        var id = await UploadAsync(rows);
        var version = await FitAsync(id, Predictions).Json(201);
        Assert.Equal(
            ("gumbel", 0),
            (Copula(version).Text("family"), Copula(version).Number("rotation"))
        );
        Near.Absolute(1.5, Copula(version).Number("parameters.theta"), 0.04);
        Assert.Equal("lognormal", version.Text("document.marginals.a.severity.family"));
        Near.Absolute(0.8, version.Number("document.marginals.a.severity.parameters.sigma"), 0.03);

        var score = await service
            .Post(
                $"/v1/models/rated/versions/{version["version"]}/score",
                $$"""{"datasetId":"{{id}}","exposure":"years"{{Predictions}}}"""
            )
            .Json();
        Near.Relative(version.Number("fit.bic"), score.Number("bic"), 1e-12);
        Assert.Equal(
            version.Text("hash"),
            (await FitAsync(await UploadAsync(rows.Reverse()), Predictions).Json(201)).Text("hash")
        );
    }

    [Fact]
    public async Task Predictions_that_miss_the_number_of_claims_earn_a_warning()
    {
        var version = await FitAsync(
                await UploadAsync(Book(PairCopula.Independent)),
                ""","predictions":{"a":{"claimProbability":"pb"}}"""
            )
            .Json(201);
        Assert.Contains(version.Items("warnings"), warning =>
            warning.Text("code") == "predictions-miss"
        );
    }

    [Theory]
    [InlineData(
        "1,0,0,1.5,9,0.1,9",
        Predictions,
        "out-of-range",
        "predictions.a.claimProbability",
        "row 22"
    )]
    [InlineData(
        "1,0,0,0.1,0,0.1,9",
        Predictions,
        "out-of-range",
        "predictions.a.meanSeverity",
        "row 22"
    )]
    [InlineData(
        "1,0,0,0.1,9,,9",
        Predictions,
        "missing-values",
        "predictions.b.claimProbability",
        "row 22"
    )]
    [InlineData(
        "1,5,0,0,9,0.1,9",
        Predictions,
        "impossible-row",
        "predictions.a.claimProbability",
        "row 22"
    )]
    [InlineData(
        "1,0,0,0.1,9,0.1,9",
        ""","predictions":{"c":{}}""",
        "unknown-peril",
        "predictions.c",
        "a, b"
    )]
    public async Task A_bad_prediction_is_named(
        string row,
        string predictions,
        string code,
        string field,
        string mention
    ) =>
        await FitAsync(
                await UploadAsync(Book(PairCopula.Independent).Take(20).Append(row)),
                predictions
            )
            .Problem(422, code, field, mention);

    private static JsonNode Copula(JsonNode version) => version.At("document.vine.edges.0.copula")!;

    // One hazard raises both perils' chances, one size both severities, and exposure both chances
    // again.
    private static string[] Book(PairCopula residual)
    {
        var random = new Random(1);
        var uniforms = Build.Uniforms(Build.VineOf("ab", Build.Edge("ab", residual)), 100_000);
        return
        [
            .. uniforms[0]
                .Zip(uniforms[1], (u, v) =>
                {
                    var (years, hazard, size) = (
                        0.1 + 2 * random.NextDouble(),
                        Math.Pow(20, random.NextDouble()),
                        Math.Pow(5, random.NextDouble())
                    );
                    var (pa, pb) = (0.01 * hazard, 0.02 * hazard);
                    return $"{years},{Loss(u, pa, 1000 * size)},{Loss(v, pb, 300 * size)},{pa},{1000 * size},{pb},{300 * size}";

                    double Loss(double uniform, double probability, double mean) =>
                        Math.Pow(1 - probability, years) is var none && uniform > none
                            ? mean
                                * MathNet.Numerics.Distributions.LogNormal.InvCDF(
                                    -0.32,
                                    0.8,
                                    (uniform - none) / (1 - none)
                                )
                            : 0;
                }),
        ];
    }

    private Task<string> UploadAsync(IEnumerable<string> rows) =>
        service.Dataset(string.Join('\n', rows.Prepend(Header)));

    private Task<Reply> FitAsync(string id, string predictions) =>
        service.Post(
            "/v1/fits/vine",
            $$"""{"model":"rated","datasetId":"{{id}}","perils":["a","b"],"exposure":"years"{{predictions}}}"""
        );
}
