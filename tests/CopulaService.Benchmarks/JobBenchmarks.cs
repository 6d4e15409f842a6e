using System.Diagnostics;
using System.Text.Json.Nodes;
using CopulaService.Api.Tests.Fixtures;

namespace CopulaService.Benchmarks;

/// <summary>
/// One aggregate as a job on two processes that share a throwaway PostgreSQL server and every core.
/// </summary>
internal static class JobBenchmarks
{
    private const string Aggregate = "/v1/models/home/versions/1/aggregate";
    private const string Book = """{"policies": 100000, "scenarios": 6000}""";

    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    public static async Task MeasureAsync()
    {
        if (PostgresServer.SkipReason is { } reason)
        {
            Console.WriteLine(reason);
            return;
        }

        using var server = new PostgresServer();
        var setting = $"ConnectionStrings:Registry={server.CreateDatabase()}";
        using ServiceProcess first = await ServiceProcess.StartAsync(setting),
            second = await ServiceProcess.StartAsync(setting);
        await PostAsync(
            first,
            "/v1/models/home/versions",
            $$"""{"document": {{Home.Document}} }"""
        );

        var start = Stopwatch.GetTimestamp();
        var direct = await PostAsync(first, Aggregate, Book);
        Timing.Report(
            "100,000 policies by 6,000 scenarios, directly",
            Stopwatch.GetElapsedTime(start).TotalSeconds
        );
        var whole = await RunAsync("as a job on two instances", first, direct, _ => { });

        for (var round = 0; round < 3; round++)
        {
            await CancelAsync(first, second);
        }

        // Late in the job, the survivor has no other work with which to fill the wait.
        var sinceKill = new Stopwatch();
        var killed = await RunAsync(
            "with one instance killed during the last two shards",
            first,
            direct,
            job =>
            {
                if (!sinceKill.IsRunning && (int)job["shardsDone"]! >= (int)job["shards"]! - 2)
                {
                    // The instance that has just finished a shard needs a moment to take the next.
                    Thread.Sleep(3 * Poll);
                    second.Kill();
                    sinceKill.Start();
                }
            }
        );
        Console.WriteLine(
            $"extra time: {killed - whole:F1} s; from the kill to the result: "
                + $"{sinceKill.Elapsed.TotalSeconds:F1} s"
        );
    }

    private static async Task CancelAsync(params ServiceProcess[] instances)
    {
        var url = await StartAsync(instances[0], """{"policies": 1000000, "scenarios": 1000000}""");
        await Task.WhenAll(
            instances.Select(instance => UntilLoadAsync(instance, cores => cores > 0.3))
        );
        await Task.Delay(TimeSpan.FromSeconds(3));
        var start = Stopwatch.GetTimestamp();
        var cancelling = instances[0].Client.DeleteAsync(url);
        await Task.WhenAll(
            instances.Select(instance => UntilLoadAsync(instance, cores => cores < 0.15))
        );
        Timing.Report(
            "from cancelling until both instances are idle",
            Stopwatch.GetElapsedTime(start).TotalSeconds
        );
        (await cancelling).EnsureSuccessStatusCode();
    }

    private static async Task UntilLoadAsync(ServiceProcess instance, Func<double, bool> wanted)
    {
        using var patience = new CancellationTokenSource(Patience);
        TimeSpan before;
        do
        {
            before = instance.Usage.TotalProcessorTime;
            await Task.Delay(2 * Poll, patience.Token);
        } while (!wanted((instance.Usage.TotalProcessorTime - before) / (2 * Poll)));
    }

    private static async Task<double> RunAsync(
        string what,
        ServiceProcess instance,
        string direct,
        Action<JsonNode> onPoll
    )
    {
        using var patience = new CancellationTokenSource(Patience);
        var clock = Stopwatch.StartNew();
        var url = await StartAsync(instance, Book);
        var firstSeen = new Dictionary<double, double>();
        JsonNode job;
        do
        {
            await Task.Delay(Poll, patience.Token);
            job = JsonNode.Parse(await instance.Client.GetStringAsync(url))!;
            firstSeen.TryAdd((double)job["progress"]!, clock.Elapsed.TotalSeconds);
            onPoll(job);
        } while (job["finishedAt"] is null);

        var seconds = clock.Elapsed.TotalSeconds;
        var times = firstSeen.Values.Order().ToList();
        Timing.Report(
            what,
            seconds,
            $"{(await instance.Client.GetStringAsync($"{url}/result") == direct ? "the same bytes" : "A DIFFERENT RESULT")}; "
                + $"shards {string.Join(" + ", job["shardsByInstance"]!.AsObject().Select(share => share.Value))}; "
                + $"{times.Count} values of progress, at most "
                + $"{times.Zip(times.Skip(1), (a, b) => b - a).Max():F1} s apart"
        );
        return seconds;
    }

    private static async Task<string> StartAsync(ServiceProcess instance, string body) =>
        $"/v1/jobs/{JsonNode.Parse(await PostAsync(instance, Aggregate, body, "respond-async"))!["id"]}";

    private static async Task<string> PostAsync(
        ServiceProcess instance,
        string path,
        string body,
        string? prefer = null
    )
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, path)
        {
            Content = RunningService.Json(body),
        };
        request.Headers.TryAddWithoutValidation("Prefer", prefer);
        using var response = await instance.Client.SendAsync(request);
        return await response.EnsureSuccessStatusCode().Content.ReadAsStringAsync();
    }
}
