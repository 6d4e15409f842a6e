using static System.FormattableString;

namespace CopulaService.Api.Tests.Features.Backtests;

public sealed partial class BacktestRouteTests
{
    [Fact]
    public async Task A_fitted_version_allows_for_its_fit_and_warns_of_inputs_that_differ()
    {
        var book = PlantedBook.DrawRated(Chain.Truth, 2000, seed: 1);
        var datasetId = await service.Dataset(book.ToCsv());
        var predictions = book.PredictionColumns;
        string[] families = ["gaussian"];
        await service
            .Post(
                "/v1/fits/vine",
                new
                {
                    model = "rated",
                    datasetId,
                    book.Truth.Vine.Perils,
                    predictions,
                    families,
                }
            )
            .Json(201);
        const string Url = "/v1/models/rated/versions/1/backtests";

        var same = await service.Post(Url, new { datasetId, predictions }).Json(201);
        var other = await service.Post(Url, new { datasetId, exposure = "p_a" }).Json(201);

        Assert.Equal(["same-data"], same.WarningCodes());
        var rate = same.At("checks.0")!;
        var (claims, expected) = (rate.Number("actual"), rate.Number("expected"));
        Near.Relative(
            2 * 1.96 * Math.Sqrt(expected * (1 - expected / 2000) * (1 + expected / claims)),
            rate.Number("interval.1") - rate.Number("interval.0"),
            0.03
        );
        Assert.Equal(["same-data", "inputs-left-out", "inputs-added"], other.WarningCodes()[..3]);
        Assert.Contains(
            "predictions.a.meanSeverity",
            other.Text("warnings.1.message"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_drift_recalls_what_the_fit_warned_of()
    {
        var losses = Chain.Draw(2000, 1).Losses;
        var rows = losses[0]
            .Select((loss, row) => Invariant($"{loss},{losses[1][row]},{1 + row % 4}"));
        var datasetId = await service.Dataset(string.Join('\n', rows.Prepend("a,b,years")));
        string[] perils = ["a", "b"];
        await service
            .Post(
                "/v1/fits/vine",
                new
                {
                    model = "uneven",
                    datasetId,
                    perils,
                    exposure = "years",
                }
            )
            .Json(201);

        var result = await service
            .Post("/v1/models/uneven/versions/1/backtests", new { datasetId = await Upload(Chain) })
            .Json(201);

        Assert.Equal(["inputs-left-out", "earlier-misfit"], result.WarningCodes()[..2]);
        Assert.Contains(
            "exposure-varies",
            result.Text("warnings.1.message"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_model_of_joint_claims_is_tested_on_joint_claims_alone()
    {
        var world = Chain with { Chance = 0.5 };
        string[] columns = ["a", "b"];
        await service
            .Post(
                "/v1/fits/copula",
                new
                {
                    model = "joint",
                    datasetId = await Upload(world, seed: 2),
                    columns,
                    rows = "both-positive",
                }
            )
            .Json();
        var losses = world.Draw(2000, 1).Losses;

        var result = await service
            .Post("/v1/models/joint/versions/1/backtests", new { datasetId = await Upload(world) })
            .Json(201);

        Assert.Equal(
            losses[0].Zip(losses[1], Math.Min).Count(least => least > 0),
            result.Number("rows")
        );
        Assert.Equal(
            ["mean-severity", "tail", "payout"],
            result.Items("checks").Select(check => check.Text("kind")).Distinct()
        );
        Assert.Equal(
            ("consistent", "joint-claims-only"),
            (result.Text("verdict"), result.WarningCodes()[0])
        );
    }
}
