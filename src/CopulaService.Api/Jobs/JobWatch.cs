using System.Data.Common;
using CopulaService.Api.Hosting;
using CopulaService.Domain;
using CopulaService.Infrastructure.Jobs;

namespace CopulaService.Api.Jobs;

/// <summary>While a step runs, publishes its progress, and stops it if its job has been ended through any instance.</summary>
internal static class JobWatch
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(250);

    public static async Task<T> RunAsync<T>(
        JobStore store, string id, Func<CancellationToken, Task<T>> step, CancellationToken stopping)
    {
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        using var timer = new PeriodicTimer(Interval);
        var fraction = 0.0;
        var watching = WatchAsync();
        try
        {
            var scope = new WorkScope(WorkMode.Job, id, reached => Volatile.Write(ref fraction, reached));
            return await scope.RunAsync(() => step(ended.Token));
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
                    var now = await store.GetAsync(id, stopping);
                    if (now.FinishedAt is not null)
                    {
                        await ended.CancelAsync();
                    }
                    else if (now.ProgressWith(Volatile.Read(ref fraction)) is var progress && progress > now.Progress)
                    {
                        await store.RaiseProgressAsync(id, progress, stopping);
                    }
                }
                catch (ProblemException expired) when (expired.Kind == ProblemKind.NotFound)
                {
                    await ended.CancelAsync();
                }
                catch (DbException)
                {
                    // The work goes on through an outage, since the database may be back by the time it is done.
                }
            }
        }
    }
}
