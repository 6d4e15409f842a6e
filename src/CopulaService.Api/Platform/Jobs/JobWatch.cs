using System.Data.Common;
using CopulaService.Infrastructure.Jobs;

namespace CopulaService.Api.Platform.Jobs;

/// <summary>
/// Publishes a running step's progress. It also stops the step if the job ends meanwhile, as when
/// it is cancelled through another instance.
/// </summary>
internal sealed class JobWatch(JobStore store, JobAttempt attempt)
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(250);

    private double _fraction;
    private bool _sawOutage;

    /// <param name="step">
    /// The work. It receives a callback for its progress, and a token that tells it to stop.
    /// </param>
    public async Task<T> RunAsync<T>(
        Func<Action<double>, CancellationToken, Task<T>> step,
        CancellationToken stopping
    )
    {
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        using var timer = new PeriodicTimer(Interval);
        var watching = WatchAsync();
        try
        {
            return await step(fraction => Volatile.Write(ref _fraction, fraction), ended.Token);
        }
        finally
        {
            timer.Dispose();
            await watching;
        }

        async Task WatchAsync()
        {
            while (await timer.WaitForNextTickAsync(CancellationToken.None))
            {
                try
                {
                    if (!await ReportAsync(stopping))
                    {
                        await ended.CancelAsync();
                    }
                }
                catch (DbException)
                {
                    // The work goes on, since the database may be back by the time it is done.
                    _sawOutage = true;
                }
            }
        }
    }

    /// <returns>Whether the job is still wanted.</returns>
    private async Task<bool> ReportAsync(CancellationToken stopping)
    {
        if (await store.FindAsync(attempt.JobId, stopping) is not { FinishedAt: null } job)
        {
            return false;
        }

        // After an outage, another instance may take this one for dead and start the step again.
        // This attempt must not then count as a crash.
        if (_sawOutage)
        {
            await store.ExcuseAsync(job.Id, attempt.Step, stopping);
            _sawOutage = false;
        }

        var progress = job.ProgressWith(Volatile.Read(ref _fraction));
        if (progress > job.Progress)
        {
            await store.RaiseProgressAsync(job.Id, progress, stopping);
        }

        return true;
    }
}
