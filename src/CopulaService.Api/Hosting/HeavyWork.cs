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

    private static bool InJob => WorkScope.Current is { Mode: WorkMode.Job };

    public static Task<T> OnOwnThread<T>(Func<T> compute, CancellationToken cancellation) =>
        Task.Factory.StartNew(compute, cancellation, OwnThread, TaskScheduler.Default);

    public static Task OnOwnThread(Action compute, CancellationToken cancellation) =>
        Task.Factory.StartNew(compute, cancellation, OwnThread, TaskScheduler.Default);

    /// <summary>Refuses a direct request that would keep its client waiting too long. A job may take any time.</summary>
    /// <param name="sharedSeconds">An estimate of the processor time that the threads share out.</param>
    /// <param name="serialSeconds">The same for what one thread must do, such as writing the answer.</param>
    public void RequireQuick(double sharedSeconds, double serialSeconds = 0)
    {
        var seconds = sharedSeconds / Math.Min(limits.Threads, Environment.ProcessorCount) + serialSeconds;
        if (WorkScope.Current is { Mode: WorkMode.Direct } && seconds > limits.DirectSeconds)
        {
            throw ProblemException.Impossible("job-required", null,
                $"This would take about {Math.Ceiling(seconds):F0} s, and a direct request may take {limits.DirectSeconds}. "
                + "Send it with the header 'Prefer: respond-async' to run it as a job, or raise Limits__DirectSeconds.");
        }
    }

    /// <summary>Waits for a turn and runs the work. Pass the request's token, which a client cancels by disconnecting.</summary>
    public Task<T> RunAsync<T>(Func<Work, T> compute, CancellationToken cancellation) =>
        WorkScope.Current is { Mode: WorkMode.Rehearsal }
            ? throw new OperationCanceledException("The rehearsal has reached the heavy work.")
            : RunAsync(compute, patient: InJob, cancellation);

    /// <summary>The same for a costly check of a request, which is made before a job is accepted too.</summary>
    public Task<T> CheckAsync<T>(Func<T> check, CancellationToken cancellation) => RunAsync(_ => check(), patient: InJob, cancellation);

    /// <summary>
    /// Computes a result for each item as the reader asks for them, a turn for each slice, so that a slow reader holds no turn.
    /// A response that has begun cannot become a 503, so this waits out a full queue.
    /// </summary>
    public async IAsyncEnumerable<TResult> Stream<TItem, TResult>(
        IAsyncEnumerable<TItem> items, int count, Func<TItem, TResult> compute, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var done = 0.0;
        await foreach (var slice in items.Chunk(SliceSize).WithCancellation(cancellation))
        {
            var (from, to) = (done / count, (done += slice.Length) / count);
            foreach (var result in await RunAsync(work => work.Part(from, to).Select(slice, compute), patient: true, cancellation))
            {
                yield return result;
            }
        }
    }

    public void Dispose() => _turns.Dispose();

    private async Task<T> RunAsync<T>(Func<Work, T> compute, bool patient, CancellationToken cancellation)
    {
        var work = new Work(limits.Threads, cancellation) { Progress = WorkScope.Current?.Progress };
        while (true)
        {
            using var turn = await _turns.AcquireAsync(1, cancellation);
            if (turn.IsAcquired)
            {
                return await OnOwnThread(() => compute(work), cancellation);
            }

            if (!patient)
            {
                throw new ProblemException(ProblemKind.Unavailable, "busy", null,
                    $"The queue of {limits.QueuedRequests} heavy requests is full. Try again shortly, or raise Limits__QueuedRequests.");
            }

            await Task.Delay(TimeSpan.FromMilliseconds(200), cancellation);
        }
    }
}
