using System.Diagnostics;
using System.Text.Json.Nodes;
using CopulaService.Api.Tests.Fixtures;
using CopulaService.Domain.Numerics;

namespace CopulaService.Benchmarks;

/// <summary>
/// Uploads a period loss table of five million events to a new service, couples it to attritional
/// losses, and cedes it to three layers.
/// </summary>
internal static class PeriodLossBenchmark
{
    private const int Events = 5_000_000;
    private const int Periods = 100_000;

    public static async Task TimeAsync()
    {
        using var folder = new TemporaryFolder();
        var file = Path.Combine(folder.Path, "splt.csv");
        var expected = Write(file);
        using var service = await RunningService.StartAsync(withHome: false);
        await using var content = File.OpenRead(file);
        var id = await MeasureAsync(service, $"upload {content.Length >> 20} MB", () =>
            service.UploadAsync(new StreamContent(content))
        );
        var answer = await MeasureAsync(service, $"cede {Events:N0} events", () =>
            service.PostAsync("/v1/simulations", Request(id))
        );
        var ceded = (double)JsonNode.Parse(answer)!["variables"]!["top_ceded"]!["mean"]!;
        Console.WriteLine($"The top layer cedes {ceded:F2} a year; the file gives {expected:F2}.");
    }

    private static async Task<string> MeasureAsync(
        RunningService service,
        string name,
        Func<Task<string>> call
    )
    {
        var (start, before) = (Stopwatch.GetTimestamp(), service.Process.Usage.TotalProcessorTime);
        var answer = await call();
        var used = service.Process.Usage.TotalProcessorTime - before;
        Timing.Report(
            name,
            Stopwatch.GetElapsedTime(start).TotalSeconds,
            $"{used.TotalSeconds:F1} processor seconds; {service.PeakMemory}"
        );
        return answer;
    }

    private static string Request(string id) =>
        $$$"""
            {"steps": [
              {"variable": "cat",
               "periodLosses": {"datasetId": "{{{id}}}", "periods": {{{Periods}}} },
               "layers": [
                 {"name": "low", "attachment": 1e6, "limit": 1e6, "premium": 5e5,
                  "reinstatements": [1, 1]},
                 {"name": "middle", "attachment": 2e6, "limit": 3e6, "unlimitedReinstatements": 0,
                  "aggregateDeductible": 1e6, "share": 0.8},
                 {"name": "top", "attachment": 5e6}]},
              {"variable": "attritional",
               "distribution": {"family": "gamma", "parameters": {"shape": 20, "scale": 1e6} } },
              {"apply": {"family": "gumbel", "parameters": {"theta": 1.5}},
               "to": ["cat", "attritional"]},
              {"variable": "net",
               "formula": "attritional + cat - low_ceded - middle_ceded - top_ceded"}],
             "exceedance": {"variables": ["cat", "net"], "returnPeriods": [10, 100, 200, 1000]}}
            """;

    /// <summary>
    /// Writes every column that Oasis does, in order of event and not of period. Returns the top
    /// layer's mean loss.
    /// </summary>
    private static double Write(string file)
    {
        var (random, ceded) = (new RandomStream(1), 0.0);
        using var writer = File.CreateText(file);
        writer.WriteLine(
            "Period,PeriodWeight,EventId,Year,Month,Day,Hour,Minute,SummaryId,SampleId,Loss,"
                + "ImpactedExposure"
        );
        for (var id = 1; id <= Events; id++)
        {
            var period = 1 + random.NextIndex(Periods);
            var loss = Math.Round(1e5 * Math.Pow(random.NextUniform(), -0.6), 2);
            var (month, day) = (1 + random.NextIndex(12), 1 + random.NextIndex(28));
            writer.WriteLine(
                $"{period},{1.0 / Periods:F6},{id},{period},{month},{day},0,0,1,1,{loss:F2},"
                    + $"{20 * loss:F2}"
            );
            ceded += Math.Max(loss - 5e6, 0);
        }

        return ceded / Periods;
    }
}
