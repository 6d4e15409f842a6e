using System.Diagnostics;
using System.Text.Json;
using CopulaService.Api.Demo;

namespace CopulaService.Benchmarks;

/// <summary>
/// Books simulated by the running service, each with its independence comparison.
/// </summary>
internal static class PortfolioBenchmarks
{
    public static async Task TimeAsync()
    {
        using var service = await RunningService.StartAsync();
        var terms = new { deductible = 250, limit = 100_000 };

        // The first run also waits out the preparation that the alias sets off.
        await service.PostAsync(
            $"{RunningService.Live}/aggregate",
            JsonSerializer.Serialize(new { policies = 20_000, terms })
        );
        await RunAsync(
            "10,000 like policies by 10,000 scenarios",
            new
            {
                policies = 10_000,
                systemicShare = 0.05,
                terms,
            }
        );
        await RunAsync(
            "100,000 like policies by 10,000 scenarios",
            new
            {
                policies = 100_000,
                systemicShare = 0.05,
                terms,
            }
        );
        await RunAsync(
            "10,000 like policies by 10,000 scenarios, with attribution",
            new
            {
                policies = 10_000,
                systemicShare = 0.05,
                terms,
                attribution = true,
            }
        );

        var predictions = HomeBook.Perils.ToDictionary(
            peril => peril,
            peril => new { claimProbability = $"p_{peril}", meanSeverity = $"m_{peril}" }
        );
        var portfolio = new
        {
            datasetId = await service.UploadAsync(HomeBook.Csv(1_000_000)),
            exposure = "exposure",
            predictions,
        };
        await RunAsync(
            "1,000,000 policies of a dataset by 10 scenarios",
            new
            {
                portfolio,
                scenarios = 10,
                systemicShare = 0.05,
                terms,
            }
        );
        await RunAsync(
            "1,000,000 policies of a dataset by 200 scenarios",
            new
            {
                portfolio,
                scenarios = 200,
                systemicShare = 0.05,
                terms,
            }
        );

        async Task RunAsync(string what, object request)
        {
            var start = Stopwatch.GetTimestamp();
            await service.PostAsync(
                $"{RunningService.Live}/aggregate",
                JsonSerializer.Serialize(request)
            );
            Timing.Report(what, Stopwatch.GetElapsedTime(start).TotalSeconds, service.PeakMemory);
        }
    }
}
