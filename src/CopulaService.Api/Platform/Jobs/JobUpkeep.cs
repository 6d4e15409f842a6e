using CopulaService.Api.Platform.Hosting;
using CopulaService.Infrastructure.Jobs;

namespace CopulaService.Api.Platform.Jobs;

/// <summary>
/// Deletes expired jobs, and schedules every unfinished job that Quartz does not have. This resumes
/// the embedded database's jobs after a restart. It also recovers any job whose trigger was lost in
/// a crash or an outage.
/// </summary>
internal sealed partial class JobUpkeep(
    JobStore store,
    JobQueue queue,
    ShardedJobs sharded,
    Limits limits,
    ILogger<JobUpkeep> logger
) : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(10);

    public async Task RunOnceAsync(CancellationToken cancellation)
    {
        var unfinished = await store.ListUnfinishedAsync(cancellation);
        sharded.KeepOnly(unfinished);
        foreach (var job in unfinished)
        {
            await queue.ScheduleAsync(job);
        }

        await store.ExpireAsync(TimeSpan.FromHours(limits.JobHours), cancellation);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Interval);
        do
        {
            try
            {
                await RunOnceAsync(stoppingToken);
            }
            catch (Exception exception) when (!stoppingToken.IsCancellationRequested)
            {
                LogOutage(logger, exception);
            }
        } while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    [LoggerMessage(LogLevel.Warning, "Jobs cannot be resumed or expired for now")]
    private static partial void LogOutage(ILogger logger, Exception exception);
}
