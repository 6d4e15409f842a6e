using System.IO.Pipelines;
using System.Runtime.CompilerServices;
using CopulaService.Api.Platform.Http;
using CopulaService.Api.Platform.Operations;
using CopulaService.Infrastructure.Jobs;
using Microsoft.Net.Http.Headers;

namespace CopulaService.Api.Platform.Jobs;

/// <summary>
/// Does the work of a job's steps, and stores each one's output. A step either computes a shard or
/// writes the final answer.
/// </summary>
internal sealed class JobSteps(
    JobStore store,
    JobOutputs outputs,
    JobRequests requests,
    ShardedJobs sharded,
    OperationRunner runner
)
{
    public async Task<JobOutput> RunShardAsync(
        Job job,
        JobAttempt attempt,
        Action<double> progress,
        CancellationToken cancellation
    )
    {
        var (shards, invocation) = await sharded.LoadAsync(job, cancellation);
        var plan = new Plan<byte[]>(Cost.None, run => shards.RunAsync(attempt.Step, run));
        using var bytes = new MemoryStream(
            await runner.ExecuteAsync(plan, invocation with { Progress = progress }, cancellation)
        );
        return await outputs.WriteAsync(attempt, bytes, cancellation);
    }

    public async Task<(JobOutput Output, Dictionary<string, string> Headers)> AnswerAsync(
        Job job,
        JobAttempt attempt,
        Action<double> progress,
        CancellationToken cancellation
    )
    {
        var answer =
            job.Shards == 0
                ? await RunWholeAsync(job, progress, cancellation)
                : await AssembleAsync(job, cancellation);
        var headers = answer
            .Headers.Append((HeaderNames.ContentType, answer.ContentType))
            .ToDictionary();
        return (await StoreAsync(answer, attempt, cancellation), headers);
    }

    private async Task<Answer> RunWholeAsync(
        Job job,
        Action<double> progress,
        CancellationToken cancellation
    )
    {
        var (operation, request, invocation) = await requests.ReadAsync(job, cancellation);
        return await runner.RunAsync(
            operation,
            request,
            invocation with
            {
                Progress = progress,
            },
            cancellation
        );
    }

    private async Task<Answer> AssembleAsync(Job job, CancellationToken cancellation)
    {
        var (shards, invocation) = await sharded.LoadAsync(job, cancellation);
        var plan = new Plan<Answer>(Cost.None, run =>
            shards.AssembleAsync(ReadShardsAsync(job, cancellation), run)
        );
        return await runner.ExecuteAsync(plan, invocation, cancellation);
    }

    private async IAsyncEnumerable<byte[]> ReadShardsAsync(
        Job job,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        foreach (var (output, _) in await store.ListDoneAsync(job.Id, cancellation))
        {
            var bytes = new byte[output.Bytes];
            await outputs.CopyAsync(output, new MemoryStream(bytes), cancellation);
            yield return bytes;
        }
    }

    // The answer streams to the database through a pipe, which pauses the writer while the database
    // catches up. A failure at either end of the pipe stops the other.
    private async Task<JobOutput> StoreAsync(
        Answer answer,
        JobAttempt attempt,
        CancellationToken cancellation
    )
    {
        var pipe = new Pipe();
        var storing = ReadPipeAsync();
        await Task.WhenAll(WritePipeAsync(), storing);
        return await storing;

        async Task WritePipeAsync()
        {
            try
            {
                await answer.WriteAsync(pipe.Writer.AsStream(leaveOpen: true), cancellation);
                await pipe.Writer.CompleteAsync();
            }
            catch (Exception failure)
            {
                await pipe.Writer.CompleteAsync(failure);
                throw;
            }
        }

        async Task<JobOutput> ReadPipeAsync()
        {
            try
            {
                return await outputs.WriteAsync(
                    attempt,
                    pipe.Reader.AsStream(leaveOpen: true),
                    cancellation
                );
            }
            catch (Exception failure)
            {
                await pipe.Reader.CompleteAsync(failure);
                throw;
            }
        }
    }
}
