using System.Text.Json.Nodes;
using CopulaService.Api.Kinds;
using CopulaService.Api.Kinds.Vines;
using CopulaService.Api.Platform.Hosting;
using CopulaService.Api.Tests.Platform.Jobs;
using CopulaService.Domain.Registry;
using static CopulaService.Tests.Build;

namespace CopulaService.Api.Tests.Features.Pricing;

/// <summary>
/// Version 1 of "book" has 39 replicates, and version 2 is the same fit with none. The perils a and
/// b depend strongly; c is rare, and independent of both.
/// </summary>
public sealed class ReplicatedService : Service, IAsyncLifetime
{
    public const int Rows = 3000;

    public static object Fit(int? replicates) =>
        new
        {
            model = "book",
            datasetId = "book",
            perils = "abc".Select(peril => $"{peril}"),
            replicates,
        };

    public async Task InitializeAsync()
    {
        var severity = Severity("gamma", 2, 1000);
        var truth = ModelOf(
            VineOf("abc", Edge("ab", Copula("gumbel", 2))),
            new(0.1, severity),
            new(0.1, severity),
            new(0.01, severity)
        );
        await Upload(PlantedBook.Draw(truth, Rows, 1).ToCsv(), "?id=book").Json(201);
        await Post("/v1/fits/vine", Fit(39)).Json(201);
        await Post("/v1/fits/vine", Fit(null)).Json(201);
    }

    public Task DisposeAsync() => Task.CompletedTask;
}

public sealed class IntervalRouteTests(ReplicatedService service) : IClassFixture<ReplicatedService>
{
    private const string With = "/v1/models/book/versions/1";
    private const string Without = "/v1/models/book/versions/2";
    private const string Quote = """ "terms": {"deductible": 4000} """;
    private const string Conditional =
        """ "target": "b", "given": [{"peril": "a", "aboveAmount": 0}] """;
    private const string Aggregate = """ "policies": 100, "scenarios": 2000, "levels": [0.99] """;

    [Fact]
    public async Task Replicates_change_neither_the_document_nor_its_hash()
    {
        var (with, without) = (await service.Get(With).Json(), await service.Get(Without).Json());

        Assert.Equal(without.Text("hash"), with.Text("hash"));
        Assert.Equal(
            (39, null),
            (with.Number("fit.settings.replicates"), without.At("fit.settings.replicates"))
        );
    }

    [Theory]
    [InlineData("quotes", Quote, "loadingFactor", "intervals.loadingFactor")]
    [InlineData(
        "conditional-expectation",
        Conditional,
        "conditionalMean",
        "intervals.conditionalMean"
    )]
    [InlineData("aggregate", Aggregate, "vine.levels.0.var", "intervals.levels.0.var")]
    public async Task Confidence_adds_intervals_and_changes_no_figure(
        string route,
        string fields,
        string figure,
        string interval
    )
    {
        var plain = await service.Post($"{With}/{route}", $"{{{fields}}}").Json();
        var (narrow, wide) = (await Ask(With, 0.5).Json(), await Ask(With, 0.95).Json());

        double[] ends =
        [
            wide.Number($"{interval}.0"),
            narrow.Number($"{interval}.0"),
            plain.Number(figure),
            narrow.Number($"{interval}.1"),
            wide.Number($"{interval}.1"),
        ];
        Assert.Equal(ends.Distinct().Order(), ends);
        Assert.Equal(
            (0.95, 39),
            (wide.Number("intervals.confidence"), wide.Number("intervals.replicates"))
        );
        Assert.Equal(
            [.. plain.WarningCodes().Append("few-joint-claims").Order()],
            wide.WarningCodes().Order()
        );
        wide.AsObject().Remove("intervals");
        wide["warnings"] = plain["warnings"]!.DeepClone();
        Assert.Equal(plain.ToJsonString(), wide.ToJsonString());

        Assert.Contains("few-replicates", (await Ask(With, 0.99).Json()).WarningCodes());
        await Ask(With, 90).Problem(422, "out-of-range", "confidence");
        await Ask(Without, 0.9).Problem(422, "no-replicates", "confidence", "\"replicates\": 100");

        Task<Reply> Ask(string version, double confidence) =>
            service.Post(
                $"{version}/{route}",
                FormattableString.Invariant($"{{{fields}, \"confidence\": {confidence}}}")
            );
    }

    [Fact]
    public async Task What_a_request_overrides_is_the_same_in_every_replicate()
    {
        const string Own = """{"claimProbability": 0.05, "meanSeverity": 3000}""";
        var quote = await service
            .Post(
                $"{With}/quotes",
                $$"""{"marginals": {"a": {{Own}}, "b": {{Own}}, "c": {{Own}}}, "confidence": 0.9}"""
            )
            .Json();

        Assert.All(quote.Items("intervals.expectedPayout"), end =>
            Near.Relative(450, (double)end, 1e-9)
        );
        Assert.Equal("[1,1]", quote.At("intervals.loadingFactor")!.ToJsonString());
        Assert.DoesNotContain("independence-chosen", quote.WarningCodes());
    }

    [Fact]
    public async Task An_interval_that_rests_on_choosing_independence_says_so() =>
        Assert.Contains(
            "independence-chosen",
            (
                await service
                    .Post(
                        $"{With}/conditional-expectation",
                        """{"target": "c", "given": [{"peril": "a", "aboveAmount": 0}], "confidence": 0.9}"""
                    )
                    .Json()
            ).WarningCodes()
        );

    [Fact]
    public async Task A_portfolio_has_the_same_intervals_as_a_job_and_none_as_a_table()
    {
        await service.Upload("exposure\n1\n0.5\n2\n0.25", "?id=policies").Json(201);
        const string Request =
            """{"portfolio": {"datasetId": "policies", "exposure": "exposure"}, "scenarios": 4000, "confidence": 0.9}""";

        var direct = await service.Post($"{With}/aggregate", Request);
        var job = await service.Client.Start($"{With}/aggregate", Request);

        Assert.Equal(5, direct.Json().Items("intervals.levels").Length);
        Assert.Equal(direct.Body, (await service.Client.Result(job)).Body);
        Assert.Equal(2, (await service.Get(job).Json()).Number("shardsDone"));
        await service
            .Post($"{With}/aggregate", Request, ("Accept", "text/csv"))
            .Problem(422, "not-in-csv", "confidence");
    }

    [Fact]
    public async Task Diagnostics_give_intervals_choices_and_the_pairs_with_few_joint_claims()
    {
        var diagnostics = await service.Get($"{With}/diagnostics").Json();
        var (intervals, plain) = (
            diagnostics["intervals"]!,
            await service.Get($"{Without}/diagnostics").Json()
        );

        // A binomial share of 0.1 has a 90% interval 2 × 1.645 standard errors wide.
        Near.Relative(
            2 * 1.645 * Math.Sqrt(0.09 / ReplicatedService.Rows),
            Width(intervals, "marginals.a.claimProbability"),
            0.35
        );
        Assert.InRange(
            diagnostics.Number("kendallTau.0.1"),
            intervals.Number("pairs.0.kendallTau.0"),
            intervals.Number("pairs.0.kendallTau.1")
        );
        Assert.InRange(
            diagnostics.Number("jointClaimRatio.0.1"),
            intervals.Number("pairs.0.jointClaimRatio.0"),
            intervals.Number("pairs.0.jointClaimRatio.1")
        );
        Assert.Equal(
            ("[\"a\",\"b\"]", 1),
            (intervals.At("edges.0.perils")!.ToJsonString(), intervals.Number("edges.0.share"))
        );
        Near.Absolute(
            1,
            intervals.Items("edges.0.families").Sum(family => family.Number("share")),
            1e-12
        );
        Assert.Equal("gamma", intervals.Text("marginals.a.families.0.family"));

        Assert.Null(plain["intervals"]);
        Assert.Equal(
            intervals.Items("pairs")[1..].Select(pair => pair.Number("jointClaims")).Order(),
            plain.Items("fewJointClaims").Select(pair => pair.Number("jointClaims"))
        );

        var narrow = (await service.Get($"{With}/diagnostics?confidence=0.5").Json())["intervals"]!;
        Assert.True(Width(narrow, "pairs.0.upperTail") < Width(intervals, "pairs.0.upperTail"));
        await service
            .Get($"{With}/diagnostics?confidence=90%25")
            .Problem(400, "invalid-query", "confidence");
        await service
            .Get($"{Without}/diagnostics?confidence=0.9")
            .Problem(422, "no-replicates", "confidence");

        static double Width(JsonNode node, string path) =>
            node.Number($"{path}.1") - node.Number($"{path}.0");
    }

    [Fact]
    public async Task The_report_shows_the_intervals_or_says_that_there_are_none()
    {
        var (with, without) = (
            (await service.Get($"{With}/report")).Body,
            (await service.Get($"{Without}/report")).Body
        );
        var tau = (await service.Get($"{With}/diagnostics").Json()).Items(
            "intervals.pairs.0.kendallTau"
        );

        Assert.Contains(
            FormattableString.Invariant($"({(double)tau[0]:F2} to {(double)tau[1]:F2})"),
            with,
            StringComparison.Ordinal
        );
        Assert.DoesNotContain("not assessed", with, StringComparison.Ordinal);
        Assert.Contains("Uncertainty was not assessed", without, StringComparison.Ordinal);
        Assert.All([with, without], page =>
            Assert.Contains("few-joint-claims", page, StringComparison.Ordinal)
        );
    }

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

    [Theory]
    [InlineData(64 << 20, true)]
    [InlineData(3 << 20, false)]
    public async Task Points_are_kept_only_if_the_cache_has_room_for_them(int bytes, bool areKept)
    {
        var (limits, registry) = (
            new Limits { PricerCacheBytes = bytes },
            service.Resolve<IModelRegistry>()
        );
        using var cache = new ReplicateCache(
            new PreparedModels(limits, service.Resolve<Api.Platform.Monitoring.Telemetry>()),
            registry,
            limits
        );
        var version = await registry.GetVersionAsync("book", ModelReference.To(1));

        var replicates = await cache.ForAsync(version, 0.9, default);
        replicates.Quotes.Around(
            new Domain.Pricing.Pricer(replicates.Models[0]).Quote(),
            pricer => pricer.Quote(),
            0.9,
            new(1)
        );

        Assert.Equal(areKept, replicates.Quotes.IsPrepared);
        Assert.InRange(replicates.Bytes, 1, bytes / 2);
    }
}
