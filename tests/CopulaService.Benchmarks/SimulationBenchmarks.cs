using System.Diagnostics;
using CopulaService.Api.Tests.Fixtures;
using CopulaService.Tests;

namespace CopulaService.Benchmarks;

internal static class SimulationBenchmarks
{
    /// <summary>
    /// The manual's two lines under a Gaussian copula, on a service that holds nothing else.
    /// </summary>
    public static async Task TimeAsync()
    {
        using var folder = new TemporaryFolder();
        using var service = await ServiceProcess.StartAsync(
            $"Registry:DataDirectory={folder.Path}",
            "ConnectionStrings:Registry="
        );
        var request = ManualExamples.Of("simulations.md")[0];
        request["simulations"] = 1_000_000;
        var seconds = new List<double>();
        while (seconds.Count < 10)
        {
            var start = Stopwatch.GetTimestamp();
            (
                await service.Client.PostAsync(
                    "/v1/simulations",
                    RunningService.Json(request.ToJsonString())
                )
            ).EnsureSuccessStatusCode();
            seconds.Add(Stopwatch.GetElapsedTime(start).TotalSeconds);
        }

        Timing.Report(
            "two lines, 1,000,000 simulations",
            Timing.Percentile(seconds[1..], 0.5),
            $"the first took {seconds[0]:G3} s; peak {service.Usage.PeakWorkingSet64 >> 20} MB"
        );
    }
}
