using System.IO.Pipelines;
using System.Runtime.CompilerServices;
using CopulaService.Api.Hosting;
using CopulaService.Infrastructure.Jobs;

namespace CopulaService.Api.Jobs;

/// <summary>The work of each kind of step, with its output stored as it is written.</summary>
internal sealed class JobSteps(JobStore store, JobOutputs outputs, JobReplay replay, HeavyWork heavyWork, IServiceScopeFactory scopes)
{
    public async Task<JobOutput> RunShardAsync(Job job, JobAttempt attempt, CancellationToken cancellation)
    {
        await using var scope = scopes.CreateAsyncScope();
        var result = await replay.LoadAsync(job, ContextOf(scope, cancellation));
        using var bytes = new MemoryStream(await heavyWork.RunAsync(work => result.RunShard(attempt.Step, work), cancellation));
        return await outputs.WriteAsync(attempt, bytes, cancellation);
    }

    public async Task<(JobOutput, Dictionary<string, string>)> AnswerAsync(Job job, JobAttempt attempt, CancellationToken cancellation)
    {
        await using var scope = scopes.CreateAsyncScope();
        var http = ContextOf(scope, cancellation);

        // The pipe holds the handler back while the database catches up. A failure at either end is passed to the other.
        var pipe = new Pipe();
        http.Response.Body = pipe.Writer.AsStream(leaveOpen: true);
        var storing = StoreAsync();
        await Task.WhenAll(RespondAsync(), storing);
        return (await storing, http.Response.Headers.ToDictionary(header => header.Key, header => header.Value.ToString()));

        async Task RespondAsync()
        {
            try
            {
                await (job.Shards == 0 ? replay.ExecuteAsync(job, http) : AssembleAsync(job, scope, http));
                await http.Response.CompleteAsync();

                // Writing JSON ends quietly when it is cancelled, and half an answer must not pass for one.
                cancellation.ThrowIfCancellationRequested();
                await pipe.Writer.CompleteAsync();
            }
            catch (Exception failure)
            {
                await pipe.Writer.CompleteAsync(failure);
                throw;
            }
        }

        async Task<JobOutput> StoreAsync()
        {
            try
            {
                return await outputs.WriteAsync(attempt, pipe.Reader.AsStream(leaveOpen: true), cancellation);
            }
            catch (Exception failure)
            {
                await pipe.Reader.CompleteAsync(failure);
                throw;
            }
        }
    }

    private static DefaultHttpContext ContextOf(AsyncServiceScope scope, CancellationToken cancellation) =>
        new() { RequestServices = scope.ServiceProvider, RequestAborted = cancellation };

    private async Task AssembleAsync(Job job, AsyncServiceScope scope, HttpContext http)
    {
        var result = await replay.LoadAsync(job, ContextOf(scope, http.RequestAborted));
        var answer = await result.AssembleAsync(ReadShardsAsync(job, http.RequestAborted), http.RequestAborted);
        await answer.ExecuteAsync(http);
    }

    private async IAsyncEnumerable<byte[]> ReadShardsAsync(Job job, [EnumeratorCancellation] CancellationToken cancellation)
    {
        foreach (var (output, _) in await store.ListDoneAsync(job.Id, cancellation))
        {
            var bytes = new byte[output.Bytes];
            await outputs.CopyAsync(output, new MemoryStream(bytes), cancellation);
            yield return bytes;
        }
    }
}
