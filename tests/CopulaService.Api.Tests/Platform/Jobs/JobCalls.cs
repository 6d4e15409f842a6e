using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;
using CopulaService.Api.Platform.Jobs;
using CopulaService.Api.Platform.Operations;

namespace CopulaService.Api.Tests.Platform.Jobs;

/// <summary>
/// Starts and follows jobs, in memory or in a real process, on a model so small that a shard takes
/// about a second.
/// </summary>
internal static class JobCalls
{
    public const string PairVersions = "/v1/models/pair/versions";
    public const string Aggregate = $"{PairVersions}/1/aggregate";

    /// <summary>Hours of work.</summary>
    public const string Endless = """{"policies": 1000000, "scenarios": 1000000}""";

    public const string Import = """
        {"document": {"kind": "vine",
          "vine": {"perils": ["a", "b"], "edges": [{"perils": ["a", "b"], "copula": {"family": "clayton", "parameters": {"theta": 2}}}]},
          "marginals": {"a": {"claimProbability": 0.1, "severity": {"family": "pareto", "parameters": {"shape": 3, "scale": 100}}},
                        "b": {"claimProbability": 0.1, "severity": {"family": "pareto", "parameters": {"shape": 4, "scale": 200}}}}}}
        """;

    public static readonly (string, string) Async = ("Prefer", "respond-async");

    public static string OfShards(int shards) =>
        $$"""{"policies": 50000, "scenarios": {{1000 * shards + 100}}, "seed": 7}""";

    /// <returns>The job's URL.</returns>
    public static async Task<string> Start(
        this HttpClient client,
        string path,
        object body,
        params (string, string)[] headers
    )
    {
        var reply = await client.Call(HttpMethod.Post, path, body, [Async, .. headers]);
        var url = $"/v1/jobs/{reply.Json(202).Text("id")}";
        Assert.Equal(url, reply.Headers.Location!.ToString());
        return url;
    }

    /// <summary>
    /// Starts a job that holds the instance's one place for a job until cancelled.
    /// </summary>
    /// <returns>The job's URL.</returns>
    public static async Task<string> Occupy(this Service service)
    {
        var job = await service
            .Resolve<JobIntake>()
            .AcceptAsync(
                new WaitUntilCancelled(),
                new NoBody(),
                new(new("anonymous")),
                "/wait",
                null,
                default
            );
        var url = JobResponse.UrlOf(job);
        await service.Client.Until(url, "running");
        return url;
    }

    /// <summary>
    /// Takes a turn at heavy work, which the test holds until it disposes the result.
    /// </summary>
    public static Task<IDisposable> TakeTurn(this Service service) =>
        service.Resolve<Turns>().TakeAsync(waitOutFullQueue: false, default);

    public static Task UntilWaiting(this Service service, int requests) =>
        Eventually(() => service.Resolve<Turns>().Waiting == requests);

    /// <summary>
    /// Hands the only turn to the one piece of work that waits for it, and takes it back
    /// afterwards.
    /// </summary>
    public static async Task<IDisposable> LendTurn(this Service service, IDisposable turn)
    {
        await service.UntilWaiting(1);
        var next = service.TakeTurn();
        turn.Dispose();
        return await next;
    }

    /// <summary>Polls until the job is as wanted. It fails if the job ends otherwise.</summary>
    public static async Task<JsonNode> Until(
        this HttpClient client,
        string url,
        Func<JsonNode, bool> wanted
    )
    {
        JsonNode job = null!;
        await Eventually(async () =>
        {
            job = await client.Call(HttpMethod.Get, url).Json();
            return wanted(job) || job["finishedAt"] is not null;
        });
        Assert.True(wanted(job), job.ToJsonString());
        return job;
    }

    public static Task<JsonNode> Until(this HttpClient client, string url, string status) =>
        client.Until(url, job => job.Text("status") == status);

    /// <summary>The result as it stands, once the job has succeeded.</summary>
    public static async Task<Reply> Result(this HttpClient client, string url) =>
        await client.Call(HttpMethod.Get, (await client.Until(url, "succeeded")).Text("resultUrl"));

    public static Task Eventually(
        Func<bool> condition,
        [CallerArgumentExpression(nameof(condition))] string text = ""
    ) => Eventually(() => Task.FromResult(condition()), text);

    public static async Task Eventually(
        Func<Task<bool>> condition,
        [CallerArgumentExpression(nameof(condition))] string text = ""
    )
    {
        var waited = Stopwatch.StartNew();
        while (!await condition())
        {
            Assert.True(waited.Elapsed < ServiceProcess.Deadline, $"Never became true: {text}");
            await Task.Delay(50);
        }
    }
}
