using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using static CopulaService.Api.Tests.Platform.Jobs.JobCalls;

namespace CopulaService.Api.Tests.Infrastructure.Registry;

/// <summary>Writes to real processes that are killed, or that race each other.</summary>
public sealed class CrashTests
{
    private const int Writes = 200;

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Kills_during_writes_lose_nothing_acknowledged_and_a_retry_stores_nothing_twice(
        bool postgres
    )
    {
        using var store = new Store(postgres);
        var (random, acknowledged) = (new Random(9), new ConcurrentDictionary<int, JsonNode>());
        while (acknowledged.Count < Writes)
        {
            using var victim = await ServiceProcess.StartAsync(store.Arguments);
            var pending = new ConcurrentQueue<int>(
                Enumerable.Range(1, Writes).Except(acknowledged.Keys)
            );
            var killAt = acknowledged.Count + random.Next(10, 50);
            var writers = Task.WhenAll(
                Enumerable
                    .Range(0, 4)
                    .Select(_ => Task.Run(() => WriteAsync(victim, pending, acknowledged)))
            );
            await Task.Run(() =>
                SpinWait.SpinUntil(() => acknowledged.Count >= killAt || writers.IsCompleted)
            );
            Thread.SpinWait(random.Next(100_000));
            victim.Kill();
            await writers;
        }

        using var service = store.Open();
        Assert.Equal(
            Enumerable.Range(1, Writes),
            acknowledged.Values.Select(version => (int)version.Number("version")).Order()
        );
        Assert.Equal(Writes, (await service.Get("/v1/models/pair").Json()).Number("latestVersion"));
        foreach (var (write, version) in acknowledged)
        {
            var stored = await service.Get($"{PairVersions}/{version.Number("version")}").Json();
            Assert.Equal(version.ToJsonString(), stored.ToJsonString());
            Assert.Equal(write, stored.Number("document.marginals.b.severity.parameters.scale"));
        }

        var chain = await service.Get("/v1/events/verification").Json();
        Assert.Equal((true, Writes), ((bool)chain["intact"]!, chain.Number("events")));
    }

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Racing_requests_with_one_idempotency_key_store_one_thing_and_get_one_answer(
        bool postgres
    )
    {
        using var store = new Store(postgres);
        using Service one = store.Open(),
            other = store.Open();
        var table = string.Join(
            '\n',
            ["a,b", .. Enumerable.Range(1, 40).Select(i => $"{i},{i * 7 % 41}")]
        );

        var datasetId = (await RaceAsync("upload", "/v1/datasets", table, 201)).Text("id");
        await RaceAsync("import", PairVersions, Import, 201);
        await RaceAsync(
            "fit",
            "/v1/fits/vine",
            new
            {
                model = "fitted",
                datasetId,
                perils = (string[])["a", "b"],
            },
            201
        );
        await RaceAsync("review", $"{PairVersions}/1/reviews", new { decision = "approve" }, 201);
        Assert.Equal(4, (await one.Get("/v1/events").Json()).Items().Length);

        var jobs = await SendAsync("job", $"{PairVersions}/1/samples", new { count = 1 }, Async);
        Assert.Single(jobs.Select(job => job.Json(202).Text("id")).Distinct());
        Assert.Single((await one.Get("/v1/jobs").Json()).Items());

        async Task<JsonNode> RaceAsync(string key, string path, object body, int status) =>
            JsonNode.Parse(
                Assert.Single(
                    (await SendAsync(key, path, body))
                        .Select(reply => reply.Json(status).ToJsonString())
                        .Distinct()
                )
            )!;

        Task<Reply[]> SendAsync(
            string key,
            string path,
            object body,
            params (string, string)[] headers
        ) =>
            Task.WhenAll(
                Enumerable
                    .Range(0, 12)
                    .Select(i =>
                        Task.Run(() =>
                            (i % 2 == 0 ? one : other).Post(
                                path,
                                body,
                                [("Idempotency-Key", key), .. headers]
                            )
                        )
                    )
            );
    }

    private static async Task WriteAsync(
        ServiceProcess service,
        ConcurrentQueue<int> pending,
        ConcurrentDictionary<int, JsonNode> acknowledged
    )
    {
        try
        {
            while (pending.TryDequeue(out var write))
            {
                var body = Import.Replace(
                    "\"scale\": 200",
                    $"\"scale\": {write}",
                    StringComparison.Ordinal
                );
                acknowledged[write] = await service
                    .Client.Call(
                        HttpMethod.Post,
                        PairVersions,
                        body,
                        ("Idempotency-Key", $"{write}")
                    )
                    .Json(201);
            }
        }
        catch (HttpRequestException)
        {
            // The service was killed. Whether this write was stored is unknown, so it is sent
            // again.
        }
    }
}
