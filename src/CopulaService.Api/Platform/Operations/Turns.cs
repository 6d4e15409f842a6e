using System.Threading.RateLimiting;
using CopulaService.Api.Platform.Hosting;
using CopulaService.Domain;

namespace CopulaService.Api.Platform.Operations;

/// <summary>
/// Lets only a few pieces of heavy work run at once, and queues the rest, oldest first. A turn is
/// the permission to run one piece.
/// </summary>
internal sealed class Turns(Limits limits) : IDisposable
{
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(200);

    private readonly ConcurrencyLimiter _limiter = new(
        new ConcurrencyLimiterOptions
        {
            PermitLimit = limits.HeavyRequests,
            QueueLimit = limits.QueuedRequests,
            QueueProcessingOrder = QueueProcessingOrder.OldestFirst,
        }
    );

    public long Running => limits.HeavyRequests - _limiter.GetStatistics()!.CurrentAvailablePermits;

    public long Waiting => _limiter.GetStatistics()!.CurrentQueuedCount;

    /// <summary>Waits for a turn, which ends when the result is disposed.</summary>
    /// <param name="waitOutFullQueue">
    /// What to do if the queue is full: true to keep trying, and false to refuse with 503 busy.
    /// </param>
    public async Task<IDisposable> TakeAsync(bool waitOutFullQueue, CancellationToken cancellation)
    {
        while (true)
        {
            var turn = await _limiter.AcquireAsync(1, cancellation);
            if (turn.IsAcquired)
            {
                return turn;
            }

            turn.Dispose();
            if (!waitOutFullQueue)
            {
                throw new ProblemException(
                    ProblemKind.Unavailable,
                    "busy",
                    null,
                    $"The queue of {limits.QueuedRequests} heavy requests is full. "
                        + "Try again shortly, or raise Limits__QueuedRequests."
                );
            }

            await Task.Delay(RetryInterval, cancellation);
        }
    }

    public void Dispose() => _limiter.Dispose();
}
