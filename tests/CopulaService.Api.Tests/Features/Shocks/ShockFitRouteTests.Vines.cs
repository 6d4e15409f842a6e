using System.Globalization;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace CopulaService.Api.Tests.Features.Shocks;

public sealed partial class ShockFitRouteTests
{
    [Fact]
    public async Task A_vine_records_its_year_keeps_the_average_policy_and_is_scored_the_same_way()
    {
        var (csv, gaussian) = (Table(Rows), """ "families": ["gaussian"] """);
        var pooled = await Fit(csv, gaussian, "vine", "net").Json(201);
        var net = await Fit(csv, $"{Columns}, {gaussian}, \"replicates\": 2", "vine", "net")
            .Json(201);
        Assert.False(pooled.At("fit.settings")!.AsObject().ContainsKey("year"));
        Assert.Equal(
            ("year", "region"),
            (net.Text("fit.settings.year"), net.Text("fit.settings.region"))
        );
        Assert.Empty(net.WarningCodes().Intersect(["residual-model", "model-misfit"]));
        Near.Relative(
            Rows.Average(row => row[2] == "0" ? 0 : 1),
            (await Export("net")).Number("marginals.a.claimProbability"),
            1e-9
        );

        var comparison = await service.Get("/v1/models/net/comparison").Json();
        Near.Absolute(
            net.Number("fit.logLikelihood"),
            comparison.Number("score.logLikelihood.to"),
            1e-6
        );
        Assert.Contains("fitted-differently", comparison.WarningCodes());
    }

    [Fact]
    public async Task Predictions_that_know_the_bad_years_leave_no_shock()
    {
        var shares = Rows.GroupBy(row => (row[0], row[1]))
            .ToDictionary(cell => cell.Key, cell => cell.Average(row => row[2] == "0" ? 0 : 1));
        var csv = Table(
            Rows.Select(row =>
                (string[])[.. row, shares[(row[0], row[1])].ToString(CultureInfo.InvariantCulture)]
            ),
            ",p"
        );
        var fields = Columns + """, "predictions": {"a": {"claimProbability": "p"}}""";
        await Fit(csv, fields, model: "rated").Json(201);
        var perils = (await Export("rated")).At("perils")!;
        Assert.Null(perils.At("a.frequency"));
        Assert.NotNull(perils.At("b.frequency"));
        Assert.Contains(
            "residual-model",
            (await Fit(csv, fields, "vine").Json(201)).WarningCodes()
        );
    }

    [Fact]
    public async Task Counts_lose_the_dispersion_of_their_years_and_a_deductible_is_allowed_for()
    {
        // In odd years a's Poisson mean is 1.5 and not 0.5. Half of b's losses pass its deductible.
        var random = new MersenneTwister(1);
        var csv = Table(
            Enumerable
                .Range(0, 3000)
                .Select(row =>
                {
                    var index = row % 10 % 2 == 0 ? 0.5 : 1.5;
                    var count = Poisson.Sample(random, index);
                    var total = count == 0 ? 0 : Gamma.Sample(random, 2 * count, 0.01);
                    var loss =
                        random.NextDouble() < 0.4 * index
                            ? LogNormal.Sample(random, Math.Log(100), 1)
                            : 0;
                    var deductible = row / 10 % 2 * 100;
                    return Array.ConvertAll(
                        [row % 10, 1, total, Math.Max(loss - deductible, 0), count, deductible],
                        (double cell) => cell.ToString(CultureInfo.InvariantCulture)
                    );
                }),
            ",n,d"
        );
        const string Fields = """
            "year": "year", "recorded": {"a": {"count": "n"}, "b": {"deductible": "d"}}
            """;
        var vine = await Fit(
                csv,
                Fields + """, "severities": {"a": ["gamma"], "b": ["lognormal"]}""",
                "vine",
                "counts"
            )
            .Json(201);
        var document = await Export("counts");
        Assert.Equal("poisson", document.Text("marginals.a.frequency.family"));
        Near.Relative(1, document.Number("marginals.a.frequency.parameters.mean"), 0.06);
        Near.Relative(0.4, document.Number("marginals.b.claimProbability"), 0.08);
        Assert.Equal(0, vine.Number("fit.parameterCount"));

        // The indices have a standard deviation of 0.5, over 8 degrees of freedom and not 10.
        var shocks = await Fit(csv, Fields, model: "count-shocks").Json(201);
        Assert.Contains("severity-shock-unmeasured", shocks.WarningCodes());
        var stored = (await Export("count-shocks")).At("perils.a")!;
        Near.Absolute(0.55, stored.Number("frequency.cv"), 0.06);
        Assert.Null(stored["severity"]);
    }
}
