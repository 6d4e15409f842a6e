using System.Diagnostics;
using System.Diagnostics.Metrics;
using CopulaService.Api.Platform.Http;

namespace CopulaService.Api.Platform.Monitoring;

/// <summary>Times an operation, as a span and in histograms.</summary>
internal static class Timing
{
    public static async Task<T> MeasureAsync<T>(
        string operation,
        Histogram<double>[] histograms,
        Func<Task<T>> run
    )
    {
        using var span = Telemetry.Spans.StartActivity(operation);
        var start = Stopwatch.GetTimestamp();
        var outcome = "ok";
        try
        {
            return await run();
        }
        catch (Exception failure)
        {
            outcome =
                failure is OperationCanceledException
                    ? "cancelled"
                    : Problems.FromException(failure, "").Code;
            span?.SetStatus(ActivityStatusCode.Error, outcome);
            throw;
        }
        finally
        {
            var seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
            foreach (var histogram in histograms)
            {
                histogram.Record(seconds, new("operation", operation), new("outcome", outcome));
            }
        }
    }
}
