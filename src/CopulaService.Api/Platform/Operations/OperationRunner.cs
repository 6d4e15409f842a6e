using CopulaService.Api.Platform.Hosting;
using CopulaService.Api.Platform.Monitoring;
using CopulaService.Api.Platform.Versions;
using CopulaService.Domain.Registry;
using CopulaService.Infrastructure.Datasets;

namespace CopulaService.Api.Platform.Operations;

/// <summary>
/// Gives every operation its idempotency, its limit on time, its turn and its metrics.
/// </summary>
internal sealed class OperationRunner(
    VersionCache versions,
    IModelRegistry registry,
    DatasetStore datasets,
    Turns turns,
    Limits limits,
    Telemetry telemetry
)
{
    /// <summary>
    /// Checks and runs a request, unless it repeats one that has already stored its result.
    /// </summary>
    public Task<TResult> RunAsync<TRequest, TResult>(
        Operation<TRequest, TResult> operation,
        TRequest request,
        Invocation invocation,
        CancellationToken cancellation
    )
        where TRequest : class
        where TResult : class =>
        Timing.MeasureAsync(
            operation.Name,
            operation.HistogramIn(telemetry) is { } own
                ? [own, telemetry.Operations]
                : [telemetry.Operations],
            async () =>
            {
                if (
                    await FindStoredAsync(operation, request, invocation, cancellation) is
                    { } stored
                )
                {
                    return stored;
                }

                var plan = await CheckAsync(operation, request, invocation, cancellation);
                return await ExecuteAsync(plan, invocation, cancellation);
            }
        );

    /// <summary>
    /// The check alone. It leaves what the request names in the invocation's pins.
    /// </summary>
    public Task<Plan<TResult>> CheckAsync<TRequest, TResult>(
        Operation<TRequest, TResult> operation,
        TRequest request,
        Invocation invocation,
        CancellationToken cancellation
    )
        where TRequest : class
        where TResult : class =>
        operation.CheckAsync(
            request,
            new(invocation, versions, registry, datasets, turns, cancellation)
        );

    /// <summary>
    /// Runs a plan in its turn. Rows are read only then, so a waiting request holds none.
    /// </summary>
    public async Task<TResult> ExecuteAsync<TResult>(
        Plan<TResult> plan,
        Invocation invocation,
        CancellationToken cancellation
    )
    {
        var run = new RunContext(invocation, turns, limits, cancellation);
        run.RequireAffordable(plan.Cost);
        using var turn = plan.NeedsTurn
            ? await turns.TakeAsync(invocation.IsBackground, cancellation)
            : null;
        return await plan.RunAsync(run);
    }

    public static async Task<TResult?> FindStoredAsync<TRequest, TResult>(
        Operation<TRequest, TResult> operation,
        TRequest request,
        Invocation invocation,
        CancellationToken cancellation
    )
        where TRequest : class
        where TResult : class =>
        operation.Stores(request)
            ? await operation.FindStoredAsync(invocation.Requester, cancellation)
            : null;
}
