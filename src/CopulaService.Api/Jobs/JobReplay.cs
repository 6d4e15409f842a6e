using CopulaService.Domain;
using CopulaService.Infrastructure.Jobs;
using CopulaService.Infrastructure.Registry;

namespace CopulaService.Api.Jobs;

/// <summary>Makes a job's request again, to the handler that answers it directly. That is why the two answers are the same.</summary>
internal sealed class JobReplay(JobStore store) : IDisposable
{
    private readonly SemaphoreSlim _loading = new(1);
    private Lazy<Dictionary<string, RequestDelegate>>? _handlers;

    // Shards queue in the order of their jobs, so an instance works through one job at a time.
    private volatile Loaded? _loaded;

    public static async Task<string> FingerprintAsync(IShardedResult result, CancellationToken cancellation) =>
        $"{VersionRow.ThisEngine} {result.Shards} {await result.FingerprintAsync(cancellation)}";

    /// <summary>Takes a handler's result before it is executed, if only its shards are wanted.</summary>
    public static object? Intercept(HttpContext http, object? result)
    {
        if (http.Features.Get<TaskCompletionSource<IShardedResult>>() is not { } wanted)
        {
            return result;
        }

        wanted.SetResult((IShardedResult)result!);
        return Results.Empty;
    }

    /// <summary>The routes are read on first need, by when all have been mapped.</summary>
    public void Serve(IEndpointRouteBuilder routes) => _handlers = new(() => routes.DataSources
        .SelectMany(source => source.Endpoints)
        .OfType<RouteEndpoint>()
        .Where(endpoint => endpoint.Metadata.GetMetadata<JobRoute>() is not null)
        .ToDictionary(endpoint => endpoint.RoutePattern.RawText!, endpoint => endpoint.RequestDelegate!));

    /// <summary>Runs the handler, which writes its answer to the context's response.</summary>
    public async Task ExecuteAsync(Job job, HttpContext http)
    {
        var (head, body) = await store.ReadRequestAsync(job.Id, http.RequestAborted);
        var request = JobRequest.Parse(head);
        request.Restore(http, job, body);
        await _handlers!.Value[request.Route](http);
    }

    /// <summary>The job's work, ready to run shards. It is kept, since it may hold a portfolio of millions of policies.</summary>
    public async Task<IShardedResult> LoadAsync(Job job, HttpContext http)
    {
        await _loading.WaitAsync(http.RequestAborted);
        try
        {
            return _loaded is { } loaded && loaded.Job == job.Id ? loaded.Result : await ReloadAsync(job, http);
        }
        finally
        {
            _loading.Release();
        }
    }

    /// <summary>Frees what was loaded, unless it is for one of these jobs.</summary>
    public void KeepOnly(IEnumerable<Job> jobs)
    {
        if (_loaded is { } loaded && jobs.All(job => job.Id != loaded.Job))
        {
            Interlocked.CompareExchange(ref _loaded, null, loaded);
        }
    }

    public void Dispose() => _loading.Dispose();

    private async Task<IShardedResult> ReloadAsync(Job job, HttpContext http)
    {
        _loaded = null;
        var wanted = new TaskCompletionSource<IShardedResult>();
        http.Features.Set(wanted);
        await ExecuteAsync(job, http);
        var result = await wanted.Task.WaitAsync(http.RequestAborted);
        if (await FingerprintAsync(result, http.RequestAborted) != job.Fingerprint)
        {
            throw new ProblemException(ProblemKind.Conflict, "job-input-changed", null,
                "The job's dataset was replaced, or the service upgraded, after the job was accepted. Send the request again.");
        }

        _loaded = new(job.Id, result);
        return result;
    }

    private sealed record Loaded(string Job, IShardedResult Result);
}
