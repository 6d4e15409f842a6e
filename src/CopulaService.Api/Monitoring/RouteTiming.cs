using System.Diagnostics;
using System.Diagnostics.Metrics;
using CopulaService.Api.Hosting;
using CopulaService.Api.Http;

namespace CopulaService.Api.Monitoring;

/// <summary>Times a route's handler, as a span and in a histogram.</summary>
internal static class RouteTiming
{
    /// <summary>On a route that can run as a job, call it after <c>WithJobs</c>, so that it times the work and not the accepting.</summary>
    public static RouteHandlerBuilder Timed(this RouteHandlerBuilder route, Func<Telemetry, Histogram<double>> choose, string operation) =>
        route.AddEndpointFilterFactory((endpoint, next) =>
        {
            var histogram = choose(endpoint.ApplicationServices.GetRequiredService<Telemetry>());
            return call => WorkScope.Current is { Mode: WorkMode.Rehearsal } ? next(call) : TimeAsync(call, next, histogram, operation);
        });

    private static async ValueTask<object?> TimeAsync(
        EndpointFilterInvocationContext call, EndpointFilterDelegate next, Histogram<double> histogram, string operation)
    {
        using var span = Telemetry.Spans.StartActivity(operation);
        var (start, outcome) = (Stopwatch.GetTimestamp(), "ok");
        try
        {
            return await next(call);
        }
        catch (Exception failure)
        {
            outcome = failure is OperationCanceledException ? "cancelled" : Problems.FromException(failure, "").Code;
            span?.SetStatus(ActivityStatusCode.Error, outcome);
            throw;
        }
        finally
        {
            histogram.Record(Stopwatch.GetElapsedTime(start).TotalSeconds, new("operation", operation), new("outcome", outcome));
        }
    }
}
