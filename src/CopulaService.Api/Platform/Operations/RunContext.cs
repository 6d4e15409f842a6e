using CopulaService.Api.Platform.Hosting;
using CopulaService.Domain;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Registry;

namespace CopulaService.Api.Platform.Operations;

/// <summary>What a plan may use while it runs.</summary>
internal sealed class RunContext(
    Invocation invocation,
    Turns turns,
    Limits limits,
    CancellationToken cancellation
)
{
    private const int SliceSize = 512;

    /// <summary>
    /// The requester to pass to the store. Its idempotency key ensures that a job that runs twice
    /// stores only once.
    /// </summary>
    public Requester Requester => invocation.Requester;

    public CancellationToken Cancellation => cancellation;

    /// <summary>
    /// Computes away from the request threads, so that quotes always find one free.
    /// </summary>
    public Task<T> ComputeAsync<T>(Func<Work, T> compute) =>
        OwnThread.RunAsync(
            () =>
                compute(new Work(limits.Threads, cancellation) { Progress = invocation.Progress }),
            cancellation
        );

    /// <summary>
    /// Refuses work that would keep a client waiting too long. The runner calls this with the
    /// plan's cost. A plan calls it again if its rows show that the cost is higher.
    /// </summary>
    public void RequireAffordable(Cost cost)
    {
        var seconds = cost.SecondsOn(limits.Threads);
        if (!invocation.IsBackground && seconds > limits.DirectSeconds)
        {
            throw ProblemException.Impossible(
                "job-required",
                null,
                $"This would take about {Math.Ceiling(seconds):F0} s, and a direct request may "
                    + $"take {limits.DirectSeconds}. "
                    + "Send it with the header 'Prefer: respond-async' to run it as a job, or "
                    + "raise Limits__DirectSeconds."
            );
        }
    }

    /// <summary>
    /// Computes a result for each item as the answer is written. Each slice of items is read and
    /// computed in a turn of its own, so a slow client holds no turn. A response that has begun
    /// cannot become a 503, so a full queue delays a slice instead of refusing it.
    /// </summary>
    public async IAsyncEnumerable<TResult> Stream<TItem, TResult>(
        IAsyncEnumerable<TItem> items,
        int count,
        Func<TItem, TResult> compute
    )
    {
        await using var slices = items.Chunk(SliceSize).GetAsyncEnumerator(cancellation);
        var done = 0.0;
        while (done < count)
        {
            TResult[] results;
            using (await turns.TakeAsync(waitOutFullQueue: true, cancellation))
            {
                if (!await slices.MoveNextAsync())
                {
                    yield break;
                }

                var slice = slices.Current;
                results = await ComputeAsync(work =>
                    work.Part(done / count, (done + slice.Length) / count).Select(slice, compute)
                );
            }

            done += results.Length;
            foreach (var result in results)
            {
                yield return result;
            }
        }
    }
}
