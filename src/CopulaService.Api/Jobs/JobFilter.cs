using System.Reflection;
using System.Text.Json;
using CopulaService.Api.Hosting;
using CopulaService.Api.Http;
using CopulaService.Api.Models;
using CopulaService.Api.Reports.Pages;
using CopulaService.Infrastructure.Jobs;
using Microsoft.AspNetCore.Http.Metadata;

namespace CopulaService.Api.Jobs;

/// <summary>Marks a route that can run as a job.</summary>
internal sealed record JobRoute;

/// <summary>A request whose body names versions, which a job must fix when it is accepted.</summary>
internal interface INamesVersions
{
    Task<object> PinAsync(VersionCache versions, CancellationToken cancellation);
}

/// <summary>Stands before a heavy route's handler, and turns a request that prefers it into a job.</summary>
internal sealed class JobFilter(JobStore store, JobQueue queue, VersionCache versions, Limits limits)
{
    public const string Header = "Prefer";
    public const string Preference = "respond-async";

    private const string Reference = "ref";

    private static readonly WorkScope Direct = new(WorkMode.Direct);

    public async ValueTask<object?> InvokeAsync(
        EndpointFilterInvocationContext call, EndpointFilterDelegate next, ParameterInfo[] parameters)
    {
        if (WorkScope.Current is { Mode: WorkMode.Job })
        {
            return JobReplay.Intercept(call.HttpContext, await next(call));
        }

        if (!IsPreferred(call.HttpContext.Request))
        {
            return await Direct.RunAsync(() => next(call).AsTask());
        }

        var job = await AcceptAsync(call, next, parameters);
        call.HttpContext.Response.Headers["Preference-Applied"] = Preference;
        return TypedResults.Accepted(JobResponse.UrlOf(job), JobResponse.Of(job, limits));
    }

    // RFC 7240: a list of names, in any case, each of which may have a value and parameters.
    private static bool IsPreferred(HttpRequest request) => request.Headers.GetCommaSeparatedValues(Header)
        .Any(entry => entry.Split(';', '=')[0].Trim().Equals(Preference, StringComparison.OrdinalIgnoreCase));

    private static async Task<object?> RehearseAsync(Job job, EndpointFilterInvocationContext call, EndpointFilterDelegate next)
    {
        try
        {
            return await new WorkScope(WorkMode.Rehearsal, job.Id).RunAsync(() => next(call).AsTask());
        }
        catch (OperationCanceledException) when (!call.HttpContext.RequestAborted.IsCancellationRequested)
        {
            return null;
        }
    }

    private async Task<Job> AcceptAsync(EndpointFilterInvocationContext call, EndpointFilterDelegate next, ParameterInfo[] parameters)
    {
        var (http, cancellation) = (call.HttpContext, call.HttpContext.RequestAborted);
        var request = JobRequest.Of(http);
        var bodyType = http.GetEndpoint()!.Metadata.GetRequiredMetadata<IAcceptsMetadata>().RequestType;
        var bodyIndex = Array.FindIndex(parameters, parameter => parameter.ParameterType == bodyType);
        var content = call.Arguments[bodyIndex];
        var requester = new Caller(http).Requesting(
            new { content, AsCsv = CsvTable.IsWanted(http.Request), AsHtml = HtmlPage.IsWanted(http.Request) });
        var job = new Job
        {
            Id = Guid.NewGuid().ToString("N"),
            Path = http.Request.Path.Value!,
            CreatedBy = requester.Name,
            IdempotencyKey = requester.Key?.Value,
            RequestHash = requester.Key?.RequestHash,
        };
        if (await store.FindReplayAsync(job, cancellation) is { } first)
        {
            return first;
        }

        if (request.RouteValues.TryGetValue(Reference, out var reference))
        {
            job = job with { Version = (await versions.GetAsync(request.RouteValues["name"]!, reference!, cancellation)).Version };
            call.Arguments[Array.FindIndex(parameters, parameter => parameter.Name == Reference)] =
                request.RouteValues[Reference] = $"{job.Version}";
        }

        // Checking the body left it in memory.
        var body = content is INamesVersions naming
            ? JsonSerializer.SerializeToUtf8Bytes(
                call.Arguments[bodyIndex] = await naming.PinAsync(versions, cancellation), ApiJson.Options)
            : ((MemoryStream)http.Request.Body).ToArray();
        if (await RehearseAsync(job, call, next) is IShardedResult { Shards: > 1 } sharded)
        {
            job = job with { Shards = sharded.Shards, Fingerprint = await JobReplay.FingerprintAsync(sharded, cancellation) };
        }

        job = await store.AddAsync(job, request.ToJson(), body, limits.QueuedJobs, cancellation);
        await queue.ScheduleAsync(job);
        return job;
    }
}
