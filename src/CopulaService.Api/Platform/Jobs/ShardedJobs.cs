using CopulaService.Api.Platform.Http;
using CopulaService.Api.Platform.Operations;
using CopulaService.Domain;
using CopulaService.Infrastructure.Jobs;
using CopulaService.Infrastructure.Registry;

namespace CopulaService.Api.Platform.Jobs;

/// <summary>
/// Caches the plan of the sharded job that this instance is working on, because the plan may have
/// loaded millions of policies. Shards run in the order of their jobs, so one plan is enough.
/// </summary>
internal sealed class ShardedJobs(JobRequests requests, OperationRunner runner) : IDisposable
{
    private readonly SemaphoreSlim _loading = new(1);
    private volatile Loaded? _loaded;

    /// <summary>
    /// Shards can be combined only if the same build cut the work into the same number of parts.
    /// The inputs need no fingerprint, because the job has pinned them.
    /// </summary>
    public static string FingerprintOf(int shards) => $"{VersionRow.ThisEngine} {shards}";

    public async Task<(Shards<Answer> Shards, Invocation Invocation)> LoadAsync(
        Job job,
        CancellationToken cancellation
    )
    {
        await _loading.WaitAsync(cancellation);
        try
        {
            var loaded = _loaded;
            if (loaded?.JobId != job.Id)
            {
                _loaded = loaded = await CheckAsync(job, cancellation);
            }

            return (loaded.Shards, loaded.Invocation);
        }
        finally
        {
            _loading.Release();
        }
    }

    /// <summary>Frees the plan, unless it belongs to one of these jobs.</summary>
    public void KeepOnly(IEnumerable<Job> jobs)
    {
        if (_loaded is { } loaded && jobs.All(job => job.Id != loaded.JobId))
        {
            Interlocked.CompareExchange(ref _loaded, null, loaded);
        }
    }

    public void Dispose() => _loading.Dispose();

    private async Task<Loaded> CheckAsync(Job job, CancellationToken cancellation)
    {
        var (operation, request, invocation) = await requests.ReadAsync(job, cancellation);
        var plan = await runner.CheckAsync(operation, request, invocation, cancellation);
        return plan.Shards is { } shards && FingerprintOf(shards.Count) == job.Fingerprint
            ? new(job.Id, shards, invocation)
            : throw new ProblemException(
                ProblemKind.Conflict,
                "job-input-changed",
                null,
                "The service was upgraded after the job was accepted. Send the request again."
            );
    }

    private sealed record Loaded(string JobId, Shards<Answer> Shards, Invocation Invocation);
}
