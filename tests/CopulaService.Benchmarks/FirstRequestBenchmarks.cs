using System.Diagnostics;
using System.Text.Json;
using CopulaService.Domain.Pricing.Sampling;
using CopulaService.Tests;

namespace CopulaService.Benchmarks;

/// <summary>
/// Times each kind of request as the first that a new process gets, when its code is still to be
/// compiled.
/// </summary>
internal static class FirstRequestBenchmarks
{
    public static async Task TimeAsync()
    {
        var requests = new List<(string Name, LossTable? Table, string Path, string Body)>
        {
            Fit("fit continuous rows", LossTable.Drawn(Home.Model, 100_000, SampleScale.Uniform)),
            (
                "draw 1,000,000 rows, as JSON",
                null,
                $"{RunningService.Live}/samples",
                """{"count": 1000000, "scale": "uniform"}"""
            ),
            (
                "one quote",
                null,
                $"{RunningService.Live}/quotes",
                """{"terms": {"deductible": 500, "limit": 100000}}"""
            ),
            (
                "a portfolio",
                null,
                $"{RunningService.Live}/aggregate",
                """{"policies": 10000, "systemicShare": 0.05, "terms": {"deductible": 250, "limit": 100000}}"""
            ),
        };
        if (RealData.SkipReason is null)
        {
            requests.InsertRange(
                1,
                [
                    Fit("fit French", LossTable.French),
                    Fit("fit Danish", LossTable.Danish),
                    Fit("fit health", LossTable.Health),
                ]
            );
        }

        foreach (var (name, table, path, body) in requests)
        {
            using var service = await RunningService.StartAsync(withHome: table is null);
            if (table is not null)
            {
                await service.PostAsync("/v1/datasets?id=losses", new StringContent(table.ToCsv()));
            }

            var restart = Stopwatch.GetTimestamp();
            await service.RestartAsync();
            var (startUp, seconds) = (
                Stopwatch.GetElapsedTime(restart).TotalSeconds,
                new List<double>()
            );
            while (seconds.Count < 6)
            {
                var start = Stopwatch.GetTimestamp();
                await service.PostAsync(path, body);
                seconds.Add(Stopwatch.GetElapsedTime(start).TotalSeconds);
            }

            Timing.Report(
                name,
                seconds[0],
                $"the next five: {Timing.Percentile(seconds[1..], 0.5):G3} s; start-up "
                    + $"{startUp:F1} s"
            );
        }
    }

    private static (string, LossTable?, string, string) Fit(string name, LossTable table) =>
        (
            name,
            table,
            "/v1/fits/vine",
            JsonSerializer.Serialize(
                new
                {
                    model = "first",
                    datasetId = "losses",
                    perils = table.Perils,
                }
            )
        );
}
