using System.Text.Json.Nodes;
using CopulaService.Api.Tests.Platform.Jobs;
using CopulaService.Domain.Models.Documents;

namespace CopulaService.Api.Tests.Features.Backtests;

public sealed partial class BacktestRouteTests(Service service) : IClassFixture<Service>
{
    private static readonly ChainWorld Chain = new();

    [Fact]
    public async Task A_back_test_is_stored_listed_and_in_the_history_and_outlives_its_dataset()
    {
        var url = await Import("kept");
        await service.Put("/v1/models/kept/aliases/live", new { version = 1 }).Json();
        Assert.Null((await Latest("kept"))["verdict"]);
        var (same, moved) = (await Upload(Chain), await Upload(Chain with { RateOfC = 2 }));

        var first = await service.Post(url, new { datasetId = same }).Json(201);
        var reply = await service.Post(
            "/v1/models/kept/versions/live/backtests",
            new { datasetId = moved }
        );
        Assert.Equal(204, (await service.Delete($"/v1/datasets/{moved}")).Status);

        Assert.Equal("consistent", first.Text("verdict"));
        Assert.Equal(
            ["claim-rate", "mean-severity", "joint-claims", "claim-free", "tail", "payout"],
            first.Items("checks").Select(check => check.Text("kind")).Distinct()
        );
        Assert.Equal($"{url}/2", reply.Headers.Location!.OriginalString);
        Assert.Equal(reply.Body, (await service.Get($"{url}/2")).Body);
        foreach (var list in (string[])[url, "/v1/models/kept/backtests"])
        {
            var page = await service.Get($"{list}?limit=1").Json();
            var next = await service.Get($"{list}?cursor={page.Text("next")}").Json();
            Assert.Equal(("1", "2"), (page.Text("items.0.id"), next.Text("items.0.id")));
        }

        var latest = await Latest("kept");
        Assert.Equal(("drifted", "live"), (latest.Text("verdict"), latest.Text("aliases.0")));
        Assert.Equal("c", latest.Text("backtest.failedChecks.0.perils.0"));
        var history = await service.Get("/v1/models/kept/history?type=version-backtested").Json();
        Assert.Equal(
            [("1", same, "consistent"), ("2", moved, "drifted")],
            history
                .Items()
                .Select(at => (at.Text("backtestId"), at.Text("datasetId"), at.Text("verdict")))
        );
        Assert.True((bool)(await service.Get("/v1/events/verification").Json())["intact"]!);
    }

    [Fact]
    public async Task A_retry_stores_nothing_more_and_a_job_gives_the_same_checks()
    {
        var (url, body) = (await Import("retried"), new { datasetId = await Upload(Chain) });
        var key = ("Idempotency-Key", "yearly");

        var first = await service.Post(url, body, key);
        var again = await service.Post(url, body, key);
        var job = await service.Client.Result(await service.Client.Start(url, body));

        Assert.Equal((201, first.Body), (again.Status, again.Body));
        Assert.True(
            JsonNode.DeepEquals(first.Json(201)["checks"], JsonNode.Parse(job.Body)!["checks"])
        );
        Assert.Equal(2, (await service.Get(url).Json()).Items().Length);
    }

    [Fact]
    public async Task The_report_names_the_failure_as_text_and_the_version_s_report_links_to_it()
    {
        const string Markup = "c<script>x</script>";
        var document = VineDocument
            .Of(Chain.Truth)
            .ToJson()
            .Replace("\"c\"", $"\"{Markup}\"", StringComparison.Ordinal);
        var url = await Import("shown", document);
        var rows = Csv(Chain with { RateOfC = 2 })["a,b,c".Length..];
        await service
            .Post(url, new { datasetId = await service.Dataset($"a,b,{Markup}{rows}") })
            .Json(201);

        var page = await service.Get($"{url}/1/report");
        var ofVersion = await service.Get("/v1/models/shown/versions/latest/report");

        Assert.Equal("text/html", page.MediaType);
        Assert.Equal(page.Body, (await service.Get($"{url}/1", ("Accept", "text/html"))).Body);
        Assert.DoesNotContain("<script", page.Body, StringComparison.Ordinal);
        Assert.Matches(
            @"Claims</strong> c&lt;script&gt;x&lt;/script&gt;: \d+, where 120 was",
            page.Body
        );
        Assert.Contains(
            "href=\"../1/backtests/1/report\"",
            ofVersion.Body,
            StringComparison.Ordinal
        );
        Assert.Matches(@"back-test 1 on \w+: drifted", ofVersion.Body);
    }

    [Fact]
    public async Task Counts_terms_and_cover_are_read_as_in_a_fit()
    {
        var url = await Import("counted", VineDocument.Of(new RecordedWorld(true).Truth).ToJson());
        var book = new PlantedRecords(RecordedStudies.MixedRisks(true), 3000, 1, 0.4, [0.5, 1, 2]);
        var studies = new RecordedStudies(
            (path, body) => service.Post(path, body).Json(201),
            service.Dataset
        );

        var result = await service.Post(url, await studies.MixedRequestAsync(book, true)).Json(201);

        Assert.Equal("consistent", result.Text("verdict"));
        Assert.Equal(
            book.Years[0].Where(year => year.IsCovered).Sum(year => year.Payments.Length),
            result.Number("checks.0.actual")
        );
        Assert.NotNull(result["listing"]);
    }

    private static string Csv(ChainWorld world, int seed = 1) =>
        new PlantedBook(world.Truth, [.. world.Draw(2000, seed).Losses]).ToCsv();

    private Task<string> Upload(ChainWorld world, int seed = 1) =>
        service.Dataset(Csv(world, seed));

    /// <returns>The URL of the new version's back-tests.</returns>
    private async Task<string> Import(string model, string? document = null)
    {
        document ??= VineDocument.Of(Chain.Truth).ToJson();
        var version = await service
            .Post($"/v1/models/{model}/versions", $$"""{"document": {{document}}}""")
            .Json(201);
        return $"/v1/models/{model}/versions/{version["version"]}/backtests";
    }

    private async Task<JsonNode> Latest(string model) =>
        (await service.Get("/v1/backtests/latest").Json())
            .Items()
            .Single(item => item.Text("model.name") == model);
}
