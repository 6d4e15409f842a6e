using CopulaService.Api.Tests.Platform.Jobs;
using CopulaService.Domain.Registry;
using static CopulaService.Tests.Build;

namespace CopulaService.Api.Tests.Features.Fits;

public sealed class ReplicatedFitTests(ReplicatedService service) : IClassFixture<ReplicatedService>
{
    [Fact]
    public async Task A_fit_whose_strongest_pairs_are_the_wrong_trees_says_so_and_its_interval_holds_the_truth()
    {
        // b and c depend strongly given a, so a–c, which is planted, is the weakest of the pairs.
        var marginal = new Domain.Distributions.Marginal(1, Severity("gamma", 2, 1000));
        var vine = VineOf(
            "abc",
            Edge("ab", Copula("clayton", 3)),
            Edge("ac", Copula("gumbel", 1.2)),
            Edge("bc|a", Copula("clayton", 2).Rotated(180))
        );
        var truth = ModelOf(vine, marginal, marginal, marginal);
        await service.Upload(PlantedBook.Draw(truth, 5000, 1).ToCsv(), "?id=tangled").Json(201);
        const string Fit =
            """ "model": "tangled", "datasetId": "tangled", "perils": ["a", "b", "c"] """;

        var first = await service
            .Post("/v1/fits/vine", $$"""{ {{Fit}}, "replicates": 20}""")
            .Json(201);
        var quote = await service
            .Post(
                "/v1/models/tangled/versions/1/quotes",
                """{"terms": {"deductible": 12000}, "confidence": 0.9}"""
            )
            .Json();
        var second = await service
            .Post(
                "/v1/fits/vine",
                $$"""{ {{Fit}}, "structure": {{first.At("fit.betterStructure")}} }"""
            )
            .Json(201);

        Assert.All([first, quote], answer =>
            Assert.Contains("other-trees-fit-better", answer.WarningCodes())
        );
        Assert.Equal(
            ["ab", "ac", "bc"],
            first
                .Items("fit.betterStructure.edges")
                .Select(edge => edge.Text("perils.0") + edge.Text("perils.1"))
        );
        Assert.True(second.Number("fit.bic") < first.Number("fit.bic") - 10);
        Assert.InRange(
            new Domain.Pricing.Pricer(truth)
                .Quote(new(new Domain.Pricing.Cover(12_000)))
                .LoadingFactor!.Value,
            quote.Number("intervals.loadingFactor.0"),
            quote.Number("intervals.loadingFactor.1")
        );
    }

    [Theory]
    [InlineData(-1, "out-of-range")]
    [InlineData(1, "out-of-range")]
    [InlineData(1001, "limit-exceeded")]
    public Task A_bad_number_of_replicates_is_refused(int replicates, string code) =>
        service
            .Post("/v1/fits/vine", ReplicatedService.Fit(replicates))
            .Problem(422, code, "replicates");

    [Fact]
    public async Task A_long_fit_is_a_job_whose_shards_store_the_bytes_of_a_direct_one()
    {
        var registry = service.Resolve<IModelRegistry>();
        await service
            .Upload(
                "a,b\n"
                    + string.Join('\n', Enumerable.Range(1, 20).Select(x => $"{x},{x * 7 % 23}")),
                "?id=tiny"
            )
            .Json(201);
        await service.Post("/v1/fits/vine", Fit(2, seed: 0)).Json(201);
        await service.Post("/v1/fits/vine", Fit(2, seed: 1)).Json(201);
        await service.Post("/v1/fits/vine", Fit(801, seed: 0)).Json(201);
        var job = await service.Client.Start("/v1/fits/vine", Fit(801, seed: 0));
        await service.Client.Result(job);

        var hashes = new List<string?>();
        for (var version = 1; version <= 4; version++)
        {
            hashes.Add(
                (
                    await registry.GetVersionAsync("sharded", ModelReference.To(version))
                ).ReplicatesHash
            );
        }

        Assert.True((await service.Get(job).Json()).Number("shardsDone") > 1);
        Assert.NotEqual(hashes[0], hashes[1]);
        Assert.Equal(hashes[2], hashes[3]);

        static string Fit(int replicates, int seed) =>
            $$"""
                {"model": "sharded", "datasetId": "tiny", "perils": ["a", "b"], "families": ["gaussian"],
                 "replicates": {{replicates}}, "seed": {{seed}}}
                """;
    }
}
