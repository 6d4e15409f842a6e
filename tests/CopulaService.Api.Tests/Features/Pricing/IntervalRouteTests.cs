using System.Text.Json.Nodes;
using CopulaService.Api.Kinds;
using CopulaService.Api.Kinds.Vines;
using CopulaService.Api.Platform.Hosting;
using CopulaService.Api.Tests.Platform.Jobs;
using CopulaService.Domain.Registry;

namespace CopulaService.Api.Tests.Features.Pricing;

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
