using System.Diagnostics;
using System.Text.Json;
using CopulaService.Api.Http;
using CopulaService.Api.Monitoring;
using CopulaService.Domain;
using CopulaService.Infrastructure.Jobs;
using CopulaService.Infrastructure.Registry;

namespace CopulaService.Api.Jobs;

/// <summary>Runs one step of a job and records how it ended. Running a step again is harmless.</summary>
internal sealed partial class JobRunner(JobStore store, JobSteps steps, JobQueue queue, Telemetry telemetry, ILogger<JobRunner> logger)
{
    /// <summary>A step that brings its instance down must not do so for ever.</summary>
    public const int MostAttempts = 5;

    /// <summary>This process, among those that share the database.</summary>
    public static string Instance { get; } = $"{Environment.MachineName}-{Environment.ProcessId}";

    public async Task RunAsync(string id, int step, CancellationToken stopping)
    {
        using var span = Telemetry.Spans.StartActivity("job-step")?.SetTag("job.id", id).SetTag("job.step", step);
        try
        {
            if (step == Job.AnswerStep || await RunShardAsync(id, step, stopping))
            {
                await AnswerAsync(id, stopping);
            }
        }
        catch (Exception) when (stopping.IsCancellationRequested)
        {
            // Quartz hands the step back, for another instance or the next start.
            throw new OperationCanceledException(stopping);
        }
        catch (Exception outage) when (Database.IsOutage(outage))
        {
            LogPostponed(logger, outage, id);
        }
        catch (Exception exception)
        {
            // This changes nothing if the cause is that the job was cancelled.
            var problem = Problems.FromException(exception, id);
            if (await store.FailAsync(id, JsonSerializer.Serialize(problem, ApiJson.Options), stopping))
            {
                var level = problem.Status == StatusCodes.Status500InternalServerError ? LogLevel.Error : LogLevel.Information;
                LogFailure(logger, level, exception, id);
                span?.SetStatus(ActivityStatusCode.Error, problem.Code);
                RecordEnd(await store.GetAsync(id, stopping), problem.Code);
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "A step of job {Job} lost the database, and will run again")]
    private static partial void LogPostponed(ILogger logger, Exception exception, string job);

    [LoggerMessage("Job {Job} failed")]
    private static partial void LogFailure(ILogger logger, LogLevel level, Exception exception, string job);

    /// <returns>Whether the answer is now this caller's to write.</returns>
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

        var output = await JobWatch.RunAsync(store, id, cancellation => steps.RunShardAsync(job, attempt, cancellation), stopping);
        return await store.CompleteShardAsync(output, Instance, stopping);
    }

    private async Task AnswerAsync(string id, CancellationToken stopping)
    {
        if (await StartAsync(id, Job.AnswerStep, stopping) is { } attempt)
        {
            var job = await store.GetAsync(id, stopping);
            var (output, headers) = await JobWatch.RunAsync(
                store, id, cancellation => steps.AnswerAsync(job, attempt, cancellation), stopping);
            if (await store.SucceedAsync(output, Instance, JsonSerializer.Serialize(headers), stopping))
            {
                RecordEnd(job, "ok");
            }
        }
    }

    private void RecordEnd(Job job, string outcome) =>
        telemetry.Jobs.Record((DateTime.UtcNow - job.CreatedAt).TotalSeconds, tag: new("outcome", outcome));

    private async Task<JobAttempt?> StartAsync(string id, int step, CancellationToken stopping)
    {
        var attempt = await store.StartAsync(id, step, stopping);
        return attempt is { Attempt: > MostAttempts }
            ? throw new ProblemException(ProblemKind.Unavailable, "job-interrupted", null,
                $"The job was interrupted {MostAttempts} times at the same step. See whether the service runs out of memory.")
            : attempt;
    }
}
