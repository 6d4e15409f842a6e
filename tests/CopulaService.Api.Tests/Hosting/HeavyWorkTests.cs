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

    [Fact]
    public async Task Several_conditions_on_a_large_model_need_a_turn_and_one_does_not()
    {
        using var service = new Service(("Limits:HeavyRequests", "1"), ("Limits:QueuedRequests", "0"));
        string[] perils = [.. Enumerable.Range(0, 30).Select(i => $"p{i}")];
        var copula = new { family = "clayton", parameters = new { theta = 1 } };
        var marginal = new { claimProbability = 0.5, severity = new { family = "lomax", parameters = new { shape = 5, scale = 9 } } };
        var vine = new { perils, edges = perils[1..].Select(peril => new { perils = new[] { "p0", peril }, copula }) };
        var document = new { kind = "vine", vine, marginals = perils.ToDictionary(peril => peril, _ => marginal) };
        await service.Post("/v1/models/wide/versions", new { document }).Json(201);
        using var client = new CancellationTokenSource();
        var running = service.Resolve<HeavyWork>().RunAsync(Block, client.Token);

        await Expect(conditions: 1).Json();
        await Expect(conditions: 2).Problem(503, "busy");
        await client.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => running);
        await Expect(conditions: 2).Json();

        Task<Reply> Expect(int conditions) => service.Post(
            "/v1/models/wide/versions/1/conditional-expectation",
            new { target = "p0", given = perils[1..(conditions + 1)].Select(peril => new { peril, aboveAmount = 0 }) });
    }

    private static bool Block(Work work)
    {
        work.Cancellation.WaitHandle.WaitOne(Patience);
        work.Cancellation.ThrowIfCancellationRequested();
        return true;
    }
}
