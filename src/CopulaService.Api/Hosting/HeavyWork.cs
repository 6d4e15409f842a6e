using System.Threading.RateLimiting;
using CopulaService.Domain;
using CopulaService.Domain.Numerics;

namespace CopulaService.Api.Hosting;

/// <summary>Runs long computations a few at a time on threads of their own, so that quotes always find a free request thread.</summary>
internal sealed class HeavyWork(Limits limits) : IDisposable
{
    private readonly ConcurrencyLimiter _turns = new(new ConcurrencyLimiterOptions
    {
        PermitLimit = limits.HeavyRequests,
        QueueLimit = limits.QueuedRequests,
        QueueProcessingOrder = QueueProcessingOrder.OldestFirst,
    });

    /// <summary>Waits for a turn and runs the work. Pass the request's token, which a client cancels by disconnecting.</summary>
    public async Task<T> RunAsync<T>(Func<Work, T> compute, CancellationToken cancellation)
    {
        using var turn = await _turns.AcquireAsync(1, cancellation);
        if (!turn.IsAcquired)
        {
            throw new ProblemException(ProblemKind.Unavailable, "busy", null,
                $"The queue of {limits.QueuedRequests} heavy requests is full. Try again shortly, or raise Limits__QueuedRequests.");
        }

        return await Task.Factory.StartNew(
            () => compute(new Work(limits.Threads, cancellation)),
            cancellation,
            TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously,
            TaskScheduler.Default);
    }

    public void Dispose() => _turns.Dispose();
}
