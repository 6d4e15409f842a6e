using System.Runtime.CompilerServices;
using System.Threading.RateLimiting;
using CopulaService.Domain;
using CopulaService.Domain.Numerics;

namespace CopulaService.Api.Hosting;

/// <summary>Runs long computations a few at a time on threads of their own, so that quotes always find a free request thread.</summary>
internal sealed class HeavyWork(Limits limits) : IDisposable
{
    private const int SliceSize = 512;
    private const TaskCreationOptions OwnThread = TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously;

    private readonly ConcurrencyLimiter _turns = new(new ConcurrencyLimiterOptions
    {
        PermitLimit = limits.HeavyRequests,
        QueueLimit = limits.QueuedRequests,
        QueueProcessingOrder = QueueProcessingOrder.OldestFirst,
    });

    public static Task<T> OnOwnThread<T>(Func<T> compute, CancellationToken cancellation) =>
        Task.Factory.StartNew(compute, cancellation, OwnThread, TaskScheduler.Default);

    public static Task OnOwnThread(Action compute, CancellationToken cancellation) =>
        Task.Factory.StartNew(compute, cancellation, OwnThread, TaskScheduler.Default);

    /// <summary>Waits for a turn and runs the work. Pass the request's token, which a client cancels by disconnecting.</summary>
    public async Task<T> RunAsync<T>(Func<Work, T> compute, CancellationToken cancellation)
    {
        using var turn = await _turns.AcquireAsync(1, cancellation);
        return turn.IsAcquired
            ? await OnOwnThread(() => compute(new Work(limits.Threads, cancellation)), cancellation)
            : throw new ProblemException(ProblemKind.Unavailable, "busy", null,
                $"The queue of {limits.QueuedRequests} heavy requests is full. Try again shortly, or raise Limits__QueuedRequests.");
    }

    /// <summary>
    /// Computes a result for each item as the reader asks for them, a turn for each slice, so that a slow reader holds no turn.
    /// A response that has begun cannot become a 503, so this waits out a full queue.
    /// </summary>
    public async IAsyncEnumerable<TResult> Stream<TItem, TResult>(
        IAsyncEnumerable<TItem> items, Func<TItem, TResult> compute, [EnumeratorCancellation] CancellationToken cancellation)
    {
        await foreach (var slice in items.Chunk(SliceSize).WithCancellation(cancellation))
        {
            TResult[]? results = null;
            while (results is null)
            {
                try
                {
                    results = await RunAsync(work => work.Select(slice, compute), cancellation);
                }
                catch (ProblemException problem) when (problem.Kind == ProblemKind.Unavailable)
                {
                    await Task.Delay(TimeSpan.FromMilliseconds(200), cancellation);
                }
            }

            foreach (var result in results)
            {
                yield return result;
            }
        }
    }

    public void Dispose() => _turns.Dispose();
}
