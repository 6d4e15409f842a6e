using System.Text.Json.Nodes;
using CopulaService.Domain.Distributions;
using CopulaService.Domain.Models.Documents;
using CopulaService.Domain.Pricing;
using static CopulaService.Tests.Build;

namespace CopulaService.Api.Tests.Features.Fits;

/// <summary>
/// Draws from a known model, fits, prices, and compares with the truth. The benchmarks do so in
/// full.
/// </summary>
public sealed class VineRoundTripTests(Service service) : IClassFixture<Service>
{
    private readonly VineRoundTrip _trip = new(
        (path, body) => SucceedAsync(service, path, body),
        service.Dataset
    );

    [Fact]
    public async Task A_hub_of_rare_perils_gives_back_its_prices_and_no_higher_edges()
    {
        var hub = JsonNode
            .Parse(ReferenceFiles.Text("planted.json"))!
            .AsArray()
            .Single(book => book!.Text("name") == "hub")!;
        var truth = hub["document"]!.ToJsonString();
        var fitted = await _trip.FitAsync(
            PlantedBook.Draw(ModelDocument.Parse(truth).ToVineModel(), 100_000, seed: 1)
        );
        var version = await _trip.ImportAsync(truth, fitted);

        // Conditioning on a zero's whole interval gives 8% too much here, and 16% at 20,000.
        Near.Relative(
            hub.Number("prices.0.loadingFactor"),
            await _trip.LoadingAsync(version, 5000),
            0.03
        );
        Near.Relative(
            hub.Number("prices.1.loadingFactor"),
            await _trip.LoadingAsync(version, 20_000),
            0.05
        );
        Assert.InRange(VineRoundTrip.HigherEdges(fitted).Dependent, 0, 1);
        Assert.DoesNotContain("model-misfit", fitted.WarningCodes());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Random_vines_are_priced_without_bias(bool withPredictions)
    {
        var logRatios = new List<double>();
        for (var seed = 1; seed <= 4; seed++)
        {
            var model = PlantedBook.RandomModel(seed, 3 + seed % 2);
            var book = withPredictions
                ? PlantedBook.DrawRated(model, 6000, seed)
                : PlantedBook.Draw(model, 20_000, seed);
            var ratios = await _trip.RatiosAsync(
                book,
                VineDocument.Of(model).ToJson(),
                await _trip.FitAsync(book),
                0.95
            );
            logRatios.Add(Math.Log(ratios[0]));
        }

        Near.Absolute(0, logRatios.Average(), 0.03);
        Assert.All(logRatios, logRatio => Near.Absolute(0, logRatio, 0.08));
    }

    [Fact]
    public async Task A_pair_stored_by_a_copula_fit_gives_back_its_prices()
    {
        var model = Model(VineOf("ab", Edge("ab", Copula("joe", 1.8))), 0.05);
        var book = PlantedBook.Draw(model, 60_000, seed: 1);
        var stored = (await _trip.FitAsync(book, "copula")).Number("model.version");
        var fitted = await service.Get($"/v1/models/planted/versions/{stored}").Json();
        Assert.All(
            await _trip.RatiosAsync(book, VineDocument.Of(model).ToJson(), fitted, 0.95, 0.995),
            r => Near.Absolute(1, r, 0.03)
        );
    }

    [Fact]
    public async Task Cells_that_were_not_observed_leave_the_prices_and_claim_rates_right()
    {
        var model = Model(
            VineOf("abc", Edge("ab", Copula("gumbel", 1.7)), Edge("bc", Copula("gaussian", 0.6))),
            0.1
        );
        var book = PlantedBook.Draw(model, 45_000, seed: 2);
        for (var row = 0; row < 45_000; row++)
        {
            book.Losses[row % 3][row] = double.NaN;
        }

        var fitted = await _trip.FitAsync(book, settings: new { missing = "unobserved" });
        Assert.Equal(45_000, fitted.Number("fit.rows"));
        Assert.All(model.Vine.Perils, peril =>
            Near.Absolute(0.1, fitted.Number($"document.marginals.{peril}.claimProbability"), 0.006)
        );
        Near.Absolute(
            1,
            (await _trip.RatiosAsync(book, VineDocument.Of(model).ToJson(), fitted, 0.95))[0],
            0.03
        );
    }

    [Fact]
    public async Task Trees_are_added_while_they_pay_and_a_truncation_that_cuts_them_off_is_a_warning()
    {
        // Ten perils with correlation ½ have partial correlations of 1/(tree + 1), in any vine.
        const string Perils = "abcdefghij";
        var edges = Enumerable
            .Range(0, 9)
            .SelectMany(hub =>
                Perils[(hub + 1)..]
                    .Select(other =>
                        Edge(
                            $"{Perils[hub]}{other}|{Perils[..hub]}",
                            Copula("gaussian", 1.0 / (hub + 2))
                        )
                    )
            );
        var model = Model(VineOf(Perils, [.. edges]), 1);
        var (book, truth) = (
            PlantedBook.Draw(model, 4000, seed: 3),
            VineDocument.Of(model).ToJson()
        );
        var whole = await _trip.FitAsync(
            book,
            settings: new { families = new[] { "independence", "gaussian" } }
        );
        var cut = await _trip.FitAsync(
            book,
            settings: new { families = new[] { "independence", "gaussian" }, truncation = 2 }
        );

        Assert.InRange(whole.Number("fit.settings.truncation"), 7, 9);
        Near.Absolute(1, (await _trip.RatiosAsync(book, truth, whole, 0.95))[0], 0.06);
        Assert.InRange((await _trip.RatiosAsync(book, truth, cut, 0.95))[0], 0, 0.8);
        Assert.DoesNotContain("dependence-left-out", whole.WarningCodes());
        Assert.Contains("dependence-left-out", cut.WarningCodes());
        Assert.Contains("model-misfit", cut.WarningCodes());
    }

    [Fact]
    public async Task Data_with_no_ties_give_the_vine_of_the_first_release_at_three_trees()
    {
        var home = await _trip.ImportAsync(ReferenceFiles.Text("uk-home.json"));
        var draws = await service.Post(
            $"{home}/samples",
            new
            {
                count = 3000,
                scale = "uniform",
                seed = 1,
            },
            ("Accept", "text/csv")
        );
        var expected = JsonNode.Parse(ReferenceFiles.Text("no-ties-vine.json"))!;
        var request = new
        {
            model = "plain",
            datasetId = await service.Dataset(draws.Body),
            perils = expected["perils"],
            truncation = 3,
        };
        var edges = (await service.Post("/v1/fits/vine", request).Json(201)).Items(
            "document.vine.edges"
        );

        Assert.Equal(expected.Items("edges").Select(Describe), edges.Select(Describe));
        Assert.All(expected.Items("edges").SelectMany(Values).Zip(edges.SelectMany(Values)), pair =>
            Near.Relative(pair.First, pair.Second, 1e-6)
        );

        static string Describe(JsonNode edge) =>
            $"{edge["perils"]} {edge["given"]} {edge.At("copula.family")} {edge.At("copula.rotation")}";
        static IEnumerable<double> Values(JsonNode edge) =>
            (edge.At("copula.parameters")?.AsObject() ?? []).Select(value => (double)value.Value!);
    }

    private static VineModel Model(Domain.Vines.Vine vine, double chance) =>
        ModelOf(
            vine,
            [.. vine.Perils.Select(_ => new Marginal(chance, Severity("lognormal", 7, 0.7)))]
        );

    private static async Task<JsonNode> SucceedAsync(Service service, string path, string body)
    {
        var reply = await service.Post(path, body);
        return reply.Json(reply.Status == 201 ? 201 : 200);
    }
}
