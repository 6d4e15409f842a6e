using CopulaService.Api.Platform.Operations;

namespace CopulaService.Api.Tests.Fixtures;

/// <summary>
/// An operation that holds its turn until it is cancelled. Unlike a long computation, it cannot
/// finish early on a fast machine, and it takes no processor time from other tests.
/// </summary>
internal sealed class WaitUntilCancelled : Operation<NoBody, NoBody>
{
    public override string Name => "wait-until-cancelled";

    public override Task<Plan<NoBody>> CheckAsync(NoBody request, CheckContext check)
    {
        var plan = new Plan<NoBody>(Cost.None, async run =>
        {
            await Task.Delay(Timeout.Infinite, run.Cancellation);
            return request;
        });
        return Task.FromResult(plan);
    }
}
