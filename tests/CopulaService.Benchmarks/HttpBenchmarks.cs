using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using CopulaService.Api.Demo;

namespace CopulaService.Benchmarks;

/// <summary>
/// Quotes over HTTP on loopback, from a client that shares the machine's cores with the service.
/// </summary>
internal static class HttpBenchmarks
{
    private const int Connections = 4;
    private const int BatchSize = 100_000;

    private static int Requests;

    public static async Task QuoteLoadAsync()
    {
        using var service = await RunningService.StartAsync();
        var fit = JsonSerializer.Serialize(
            new
            {
                model = "book",
                datasetId = await service.UploadAsync(HomeBook.Csv(300_000)),
                perils = HomeBook.Perils,
            }
        );
        Report(
            "while conditional expectations are being prepared",
            await LoadAsync(service, TimeSpan.FromSeconds(5)),
            5
        );
        await LoadAsync(service, TimeSpan.FromSeconds(15));
        Report("idle", await LoadAsync(service, TimeSpan.FromSeconds(10)), 10);

        var load = LoadAsync(service, TimeSpan.FromSeconds(10));
        var fits = 0;
        for (; !load.IsCompleted; fits++)
        {
            await service.PostAsync("/v1/fits/vine", fit);
        }

        Report($"during {fits} fits of 300,000 rows, back to back", await load, 10);
    }

    public static async Task BatchAsync()
    {
        using var service = await RunningService.StartAsync();
        foreach (var rows in new[] { BatchSize / 10, BatchSize })
        {
            var predictions = HomeBook.Perils.ToDictionary(
                peril => peril,
                peril => new { claimProbability = $"p_{peril}", meanSeverity = $"m_{peril}" }
            );
            var body = JsonSerializer.Serialize(
                new
                {
                    datasetId = await service.UploadAsync(HomeBook.Csv(rows)),
                    predictions,
                    terms = new { deductible = 500 },
                }
            );
            var start = Stopwatch.GetTimestamp();
            await service.PostAsync($"{RunningService.Live}/quotes/batch", body);
            Timing.Report(
                $"a batch of {rows:N0} rows of a dataset",
                Stopwatch.GetElapsedTime(start).TotalSeconds,
                service.PeakMemory
            );
        }

        string[] quotes =
        [
            .. Enumerable
                .Range(0, BatchSize)
                .Select(i => i == BatchSize / 2 ? """{"exposure": -1}""" : Request(i)),
        ];
        var items = JsonNode.Parse(
            await service.PostAsync(
                $"{RunningService.Live}/quotes/batch",
                $$"""{"quotes": [{{string.Join(',', quotes)}}]}"""
            )
        )!["items"]!.AsArray();
        var (equal, failed) = (0, items.Count(item => item!["error"] is not null));
        await Parallel.ForAsync(0, BatchSize, async (i, _) =>
        {
            if (items[i]!["error"] is null)
            {
                var single = JsonNode
                    .Parse(await service.PostAsync($"{RunningService.Live}/quotes", quotes[i]))!
                    .AsObject();
                single.Remove("model");
                single["id"] = $"{i + 1}";
                Interlocked.Add(ref equal, JsonNode.DeepEquals(single, items[i]) ? 1 : 0);
            }
        });
        Console.WriteLine(
            $"a list of {BatchSize:N0} with one bad row: {equal:N0} equal their single calls, "
                + $"{failed} failed; {service.PeakMemory}"
        );
    }

    private static string Request(int number) =>
        JsonSerializer.Serialize(
            new
            {
                marginals = Home.FreshMarginals(number)
                    .ToDictionary(
                        peril => peril.Key,
                        peril => new
                        {
                            claimProbability = peril.Value.ClaimProbability,
                            meanSeverity = peril.Value.MeanSeverity,
                        }
                    ),
                terms = new { deductible = 250 + number % 5000, limit = 100_000 },
            }
        );

    private static async Task<double[]> LoadAsync(RunningService service, TimeSpan duration)
    {
        var start = Stopwatch.GetTimestamp();
        var latencies = await Task.WhenAll(
            Enumerable
                .Range(0, Connections)
                .Select(_ =>
                    Task.Run(async () =>
                    {
                        var seconds = new List<double>();
                        while (Stopwatch.GetElapsedTime(start) < duration)
                        {
                            var body = Request(Interlocked.Increment(ref Requests));
                            var sent = Stopwatch.GetTimestamp();
                            await service.PostAsync($"{RunningService.Live}/quotes", body);
                            seconds.Add(Stopwatch.GetElapsedTime(sent).TotalSeconds);
                        }

                        return seconds;
                    })
                )
        );
        return [.. latencies.SelectMany(seconds => seconds)];
    }

    private static void Report(string when, double[] latencies, int seconds) =>
        Console.WriteLine(
            $"quotes on {Connections} connections, {when}: {latencies.Length / seconds:N0} a "
                + "second, "
                + $"median {1000 * Timing.Percentile(latencies, 0.5):G2} ms, p99 "
                + $"{1000 * Timing.Percentile(latencies, 0.99):G2} ms"
        );
}
