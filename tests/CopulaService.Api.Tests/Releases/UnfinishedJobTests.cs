using System.Text.Json.Nodes;
using CopulaService.Api.Tests.Platform.Jobs;

namespace CopulaService.Api.Tests.Releases;

/// <summary>
/// Jobs that release 1.0.0 accepted, on every route, and was killed before it could run.
/// </summary>
public sealed class UnfinishedJobTests
{
    private static readonly string Folder = Checkout.PathOf("tests", "UnfinishedJobs", "1.0.0");

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task They_finish_after_the_upgrade_and_their_keys_still_match(bool postgres)
    {
        using var store = new Store(postgres);
        store.RestoreFrom(Folder);
        using var service = store.Open(ReleaseSample.KeepJobs);
        var stored = (await service.Get("/v1/jobs").Json())
            .Items()
            .Select(job => $"/v1/jobs/{job.Text("id")}")
            .ToList();

        // The first job only kept the others waiting.
        var requests = (await File.ReadAllLinesAsync(Path.Combine(Folder, "requests.jsonl")))
            .Select(line => JsonNode.Parse(line)!)
            .ToList();
        Assert.Equal(requests.Count + 3, stored.Count);
        foreach (var (request, url) in requests.Zip(stored[1..]))
        {
            var result = await service.Client.Result(url);

            var (path, body) = (request.Text("path"), request["body"]!.ToJsonString());
            (string, string)[] headers =
            [
                ("Idempotency-Key", request.Text("key")),
                ("Accept", request.Text("accept")),
            ];
            Assert.Equal((await service.Post(path, body, headers)).Body, result.Body);
            Assert.Equal(url, await service.Client.Start(path, body, headers));
        }

        // One had no key, and a byte order mark. The dataset of the other was replaced while it
        // waited.
        Assert.Equal("keyless", (await service.Client.Result(stored[^2])).Json().Text("model"));
        Assert.Equal(
            "job-input-changed",
            (await service.Client.Until(stored[^1], "failed")).Text("error.code")
        );
        Assert.Single((await service.Get("/v1/models/fitted/versions").Json()).Items());
        Assert.True((bool)(await service.Get("/v1/events/verification").Json())["intact"]!);
    }
}
