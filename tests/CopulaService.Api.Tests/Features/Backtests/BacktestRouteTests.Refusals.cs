using System.Text.Json.Nodes;
using CopulaService.Domain.Models.Documents;

namespace CopulaService.Api.Tests.Features.Backtests;

public sealed partial class BacktestRouteTests
{
    [Theory]
    [InlineData(
        "plain",
        """{"recorded": {"a": {"count": "b"}}}""",
        "not-compound",
        "recorded.a.count"
    )]
    [InlineData("plain", """{"terms": {"perils": {"z": {}}}}""", "unknown-peril", "terms.perils.z")]
    [InlineData(
        "compound",
        """{"recorded": {"a": {"limit": "b"}}}""",
        "needs-count",
        "recorded.a.count"
    )]
    [InlineData(
        "compound",
        """{"predictions": {"a": {"meanSeverity": "b"}}}""",
        "wrong-marginal-form",
        "predictions.a.meanSeverity"
    )]
    [InlineData(
        "compound",
        """{"terms": {"perils": {"a": {"perClaim": {"limit": 5}}}}}""",
        "unused-field",
        "terms.perils.a.perClaim"
    )]
    [InlineData(
        "unbounded",
        """{"predictions": {"a": {"meanSeverity": "b"}}}""",
        "infinite-mean",
        "predictions.a"
    )]
    [InlineData("bare", "{}", "missing-marginal", null)]
    [InlineData("plain", "{}", "too-few-rows", "datasetId")]
    public async Task What_cannot_be_tested_is_refused_and_stores_nothing(
        string model,
        string request,
        string code,
        string? field
    )
    {
        var truth = model switch
        {
            "compound" => new RecordedWorld(IsCompound: true).Truth,
            "unbounded" => (Chain with { LomaxShape = 0.9 }).Truth,
            "bare" => Build.ModelOf(Chain.Truth.Vine),
            _ => Chain.Truth,
        };
        var url = await Import(model, VineDocument.Of(truth).ToJson());
        var body = JsonNode.Parse(request)!;
        body["datasetId"] = await service.Dataset("a,b,c\n0,1,0\n5,2,0\n");

        await service.Post(url, body).Problem(422, code, field);
        Assert.Empty((await service.Get(url).Json()).Items());
    }

    [Fact]
    public async Task Another_kind_of_model_is_refused()
    {
        var url = await Import(
            "motor",
            """
            {"kind": "frequency-severity", "method": "independence", "parameters": {}, "rebase": 1,
             "frequency": {"family": "poisson"}, "severity": {"family": "gamma", "dispersion": 1}}
            """
        );
        await service.Post(url, new { datasetId = "any" }).Problem(422, "wrong-kind");
    }

    [Fact]
    public async Task A_back_test_is_found_only_under_its_own_version()
    {
        var (first, second) = (await Import("twice"), await Import("twice"));
        await service.Post(first, new { datasetId = await Upload(Chain) }).Json(201);

        await service.Get($"{second}/1").Problem(404, "backtest-not-found");
        await service.Get($"{first}/one").Problem(404, "backtest-not-found");
        await service.Get("/v1/models/nobody/backtests").Problem(404, "model-not-found");
    }
}
