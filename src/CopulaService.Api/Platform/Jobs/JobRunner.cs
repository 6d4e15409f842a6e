using System.Diagnostics;
using System.Text.Json;
using CopulaService.Api.Platform.Http;
using CopulaService.Api.Platform.Monitoring;
using CopulaService.Domain;
using CopulaService.Infrastructure.Databases;
using CopulaService.Infrastructure.Jobs;

namespace CopulaService.Api.Platform.Jobs;

/// <summary>
/// Runs one step of a job and records how it ended. Running a step again is harmless.
/// </summary>
internal sealed partial class JobRunner(
    JobStore store,
    JobSteps steps,
    JobQueue queue,
    Telemetry telemetry,
    ILogger<JobRunner> logger
)
{
    /// <summary>
    /// Limits the attempts at one step, so that a step that crashes its instance is not retried for
    /// ever.
    /// </summary>
    public const int MaxAttempts = 5;

    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan ShutdownTimeout = TimeSpan.FromSeconds(2);

    /// <summary>The name that tells this process from the others that share the database.</summary>
    public static string Instance { get; } = $"{Environment.MachineName}-{Environment.ProcessId}";

    public async Task RunAsync(string id, int step, CancellationToken stopping)
    {
        using var span = Telemetry
            .Spans.StartActivity("job-step")
            ?.SetTag("job.id", id)
            .SetTag("job.step", step);
        try
        {
            while (!await TryRunAsync(id, step, span, stopping))
            {
                do
                {
                    await Task.Delay(RetryInterval, stopping);
                } while (!await TryExcuseAsync(id, step, stopping));
            }
        }
        catch (Exception) when (stopping.IsCancellationRequested)
        {
            using var timeout = new CancellationTokenSource(ShutdownTimeout);
            await TryExcuseAsync(id, step, timeout.Token);

            // Quartz hands the step back, for another instance or the next start.
            throw new OperationCanceledException(stopping);
        }
    }

    [LoggerMessage(LogLevel.Warning, "A step of job {Job} lost the database, and will run again")]
    private static partial void LogPostponed(ILogger logger, Exception exception, string job);

    [LoggerMessage("Job {Job} failed")]
    private static partial void LogFailure(
        ILogger logger,
        LogLevel level,
        Exception exception,
        string job
    );

    /// <returns>False if the database was lost, and the step must run again.</returns>
    private async Task<bool> TryRunAsync(
        string id,
        int step,
        Activity? span,
        CancellationToken stopping
    )
    {
        try
        {
            try
            {
                if (step == Job.AnswerStep || await RunShardAsync(id, step, stopping))
                {
                    await AnswerAsync(id, stopping);
                }
            }
            catch (Exception failure)
                when (!stopping.IsCancellationRequested && !Database.IsOutage(failure))
            {
                await FailAsync(id, failure, span, stopping);
            }

            return true;
        }
        catch (Exception outage) when (Database.IsOutage(outage))
        {
            LogPostponed(logger, outage, id);
            return false;
        }
    }

    // Cancelling a job also makes its step throw. That job has finished already, so the store
    // ignores the failure.
    private async Task FailAsync(
        string id,
        Exception failure,
        Activity? span,
        CancellationToken stopping
    )
    {
        var problem = Problems.FromException(failure, id);
        if (await store.FailAsync(id, JsonSerializer.Serialize(problem, ApiJson.Options), stopping))
        {
            var level =
                problem.Status == StatusCodes.Status500InternalServerError
                    ? LogLevel.Error
                    : LogLevel.Information;
            LogFailure(logger, level, failure, id);
            span?.SetStatus(ActivityStatusCode.Error, problem.Code);
            RecordEnd(await store.GetAsync(id, stopping), problem.Code);
        }
    }

    /// <summary>
    /// Records that a shutdown or an outage ended the attempt, so that it does not count as a
    /// crash.
    /// </summary>
    private async Task<bool> TryExcuseAsync(string id, int step, CancellationToken cancellation)
    {
        try
        {
            await store.ExcuseAsync(id, step, cancellation);
            return true;
        }
        catch (Exception failure)
            when (Database.IsOutage(failure) || cancellation.IsCancellationRequested)
        {
            return false;
        }
    }

    /// <returns>True if every shard is done, so that the caller should write the answer.</returns>
    private async Task<bool> RunShardAsync(string id, int shard, CancellationToken stopping)
    {
        var attempt = await StartAsync(id, shard, stopping);
        var job = await store.GetAsync(id, stopping);
        await queue.ScheduleNextAsync(job, shard);
        if (attempt is null)
        {
            // The instance that did the last shard may have died while writing the answer.
            return job.ShardsDone == job.Shards;
        }

        var output = await new JobWatch(store, attempt).RunAsync(
            (progress, cancellation) => steps.RunShardAsync(job, attempt, progress, cancellation),
            stopping
        );
        return await store.CompleteShardAsync(output, Instance, stopping);
    }

    private async Task AnswerAsync(string id, CancellationToken stopping)
    {
        if (await StartAsync(id, Job.AnswerStep, stopping) is { } attempt)
        {
            var job = await store.GetAsync(id, stopping);
            var (output, headers) = await new JobWatch(store, attempt).RunAsync(
                (progress, cancellation) => steps.AnswerAsync(job, attempt, progress, cancellation),
                stopping
            );
            if (
                await store.SucceedAsync(
                    output,
                    Instance,
                    JsonSerializer.Serialize(headers),
                    stopping
                )
            )
            {
                RecordEnd(job, "ok");
            }
        }
    }

    private void RecordEnd(Job job, string outcome) =>
        telemetry.Jobs.Record(
            (DateTime.UtcNow - job.CreatedAt).TotalSeconds,
            tag: new("outcome", outcome)
        );

    private async Task<JobAttempt?> StartAsync(string id, int step, CancellationToken stopping)
    {
        var attempt = await store.StartAsync(id, step, stopping);
        return attempt is { Unexcused: > MaxAttempts }
            ? throw new ProblemException(
                ProblemKind.Unavailable,
                "job-interrupted",
                null,
                $"The job was interrupted {MaxAttempts} times at the same step. "
                    + "See whether the service runs out of memory."
            )
            : attempt;
    }
}
