using System.Diagnostics;
using CopulaService.Domain.FrequencySeverity;

namespace CopulaService.Benchmarks;

internal static class FrequencySeverityBenchmarks
{
    private const string Predictions =
        """ "expectedCount": "expected_count", "expectedSeverity": "expected_severity" """;

    public static async Task TimeAsync()
    {
        var margins = new Margins(new("poisson", null), SeverityShape.Of("gamma", 3), 1, new());
        foreach (var method in Method.All.Except([Method.None]))
        {
            var model = method.Bind(margins, [.. method.Parameters.Select(_ => -0.2)]);
            var seconds =
                Timing.Median(9, _ =>
                    GC.KeepAlive(
                        Enumerable.Range(0, 10_000).Sum(i => model.Factor(0.02 + i * 2e-5))
                    )
                ) / 10_000;
            Console.WriteLine($"one correction, {method.Name}: {1e6 * seconds:G2} µs");
        }

        var file = Path.Combine(
            Environment.GetEnvironmentVariable("COPULA_TEST_DATA") ?? "",
            "aus-motor-glm.csv"
        );
        if (!File.Exists(file))
        {
            Console.WriteLine(
                "Set COPULA_TEST_DATA to the folder that holds aus-motor-glm.csv to time a whole "
                    + "book."
            );
            return;
        }

        using var service = await RunningService.StartAsync();
        var id = await service.UploadAsync(await File.ReadAllTextAsync(file));
        var runs = new List<double>();
        for (var run = 0; run < 15; run++)
        {
            var start = Stopwatch.GetTimestamp();
            await service.PostAsync(
                "/v1/fits/frequency-severity",
                $$"""
                {"model": "motor", "datasetId": "{{id}}", "frequency": {"family": "poisson"}, "severity": {"family": "gamma"},
                 "columns": {"claimCount": "claim_count", "averageSeverity": "average_severity", {{Predictions}} } }
                """
            );
            await service.PostAsync(
                "/v1/models/motor/versions/latest/corrections",
                $$"""{"datasetId": "{{id}}", "columns": { {{Predictions}} } }"""
            );
            runs.Add(Stopwatch.GetElapsedTime(start).TotalSeconds);
        }

        Timing.Report(
            "test, fit, comparison and corrections over HTTP",
            Timing.Percentile(runs[10..], 0.5),
            $"the first took {runs[0]:G2} s"
        );
    }
}
