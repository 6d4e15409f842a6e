using System.Data.Common;
using CopulaService.Api.Jobs;
using CopulaService.Infrastructure.Jobs;
using Quartz;

namespace CopulaService.Api.Platform.Jobs;

/// <summary>
/// Hands jobs to the Quartz scheduler. Each job becomes one Quartz job, with a trigger for each
/// step that is ready to start. When a job ends early, its remaining triggers still fire, but do
/// nothing. If scheduling fails, <see cref="JobUpkeep"/> tries again later.
/// </summary>
internal sealed partial class JobQueue(
    ISchedulerFactory schedulers,
    JobStore store,
    ILogger<JobQueue> logger
)
{
    /// <summary>
    /// How many shards of one job are scheduled at once, since storing thousands of triggers would
    /// lock a cluster for seconds. Shard n is in lane n mod Lanes, and each shard schedules the
    /// next in its lane when it starts.
    /// </summary>
    public const int Lanes = 64;

    // Quartz fires the most overdue trigger first. A job without shards is backdated by this much,
    // so that it overtakes the waiting shards of a long job.
    private static readonly TimeSpan HeadStart = TimeSpan.FromDays(1);

    /// <summary>
    /// Schedules the first unfinished shard of each lane, or the answer if no shard is left. It
    /// does nothing if Quartz has the job already.
    /// </summary>
    public Task ScheduleAsync(Job job) => TryAsync(job, async scheduler =>
        {
            if (!await scheduler.Exists(new JobKey(job.Id)))
            {
                var done = (await store.ListDoneAsync(job.Id, default)).Select(step =>
                    step.Output.By.Step
                );
                var steps = Enumerable
                    .Range(0, job.Shards)
                    .Except(done)
                    .DistinctBy(shard => shard % Lanes)
                    .DefaultIfEmpty(Job.AnswerStep);
                var detail = JobBuilder
                    .Create<StepFiring>()
                    .WithIdentity(job.Id)
                    .RequestRecovery()
                    .Build();
                await scheduler.ScheduleJob(
                    detail,
                    [.. steps.Select(step => TriggerOf(job, step))]
                );
            }
        });

    /// <summary>Schedules the shard that follows this one in its lane, if there is one.</summary>
    public Task ScheduleNextAsync(Job job, int shard) =>
        job.FinishedAt is null && shard + Lanes < job.Shards
            ? TryAsync(job, async scheduler =>
                await scheduler.ScheduleJob(TriggerOf(job, shard + Lanes))
            )
            : Task.CompletedTask;

    private static ITrigger TriggerOf(Job job, int step) =>
        TriggerBuilder
            .Create()
            .ForJob(job.Id)
            .WithIdentity($"{step}", job.Id)
            .UsingJobData(StepFiring.StepKey, $"{step}")
            .StartAt(step == Job.AnswerStep ? job.CreatedAt - HeadStart : job.CreatedAt)
            .WithPriority(job.Shards - step)
            .WithSimpleSchedule(schedule =>
                schedule.WithMisfireInstruction(SimpleTriggerMisfireInstruction.IgnoreMisfires)
            )
            .Build();

    [LoggerMessage(LogLevel.Warning, "Job {Job} is stored, but could not be scheduled yet")]
    private static partial void LogUnscheduled(ILogger logger, Exception exception, string job);

    private async Task TryAsync(Job job, Func<IScheduler, Task> schedule)
    {
        try
        {
            await schedule(await schedulers.GetScheduler());
        }
        catch (ObjectAlreadyExistsException)
        {
            // Another instance, or an earlier attempt, got there first.
        }
        catch (Exception exception) when (exception is SchedulerException or DbException)
        {
            LogUnscheduled(logger, exception, job.Id);
        }
    }
}
