using CopulaService.Api.Hosting;
using CopulaService.Domain.Numerics;

namespace CopulaService.Api.Tests.Hosting;

public sealed class HeavyWorkTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    [Fact]
    public async Task A_full_queue_answers_503_until_the_work_ahead_is_cancelled()
    {
        using var service = new Service(("Limits:HeavyRequests", "1"), ("Limits:QueuedRequests", "1"));
        using var client = new CancellationTokenSource();
        var heavyWork = service.Resolve<HeavyWork>();
        var running = heavyWork.RunAsync(Block, client.Token);
        var queued = heavyWork.RunAsync(_ => Thread.CurrentThread.IsThreadPoolThread, default);

        var refused = service.Upload("a\n1\n");
        await refused.Problem(503, "busy", null, "Limits__QueuedRequests");
        Assert.NotNull((await refused).Headers.RetryAfter);
        Assert.False(queued.IsCompleted);

        await client.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => running);
        Assert.False(await queued);
        await service.Upload("a\n1\n").Json(201);
    }

    private static bool Block(Work work)
    {
        work.Cancellation.WaitHandle.WaitOne(Patience);
        work.Cancellation.ThrowIfCancellationRequested();
        return true;
    }
}
