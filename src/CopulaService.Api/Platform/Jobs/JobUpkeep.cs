using CopulaService.Api.Platform.Hosting;
using CopulaService.Infrastructure.Jobs;

namespace CopulaService.Api.Platform.Jobs;

/// <summary>
/// Expires old jobs, and gives Quartz every unfinished job that it lacks. That resumes the embedded
/// store's jobs after a restart, and any job whose scheduling or whose step was lost to a crash or
/// an outage.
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
