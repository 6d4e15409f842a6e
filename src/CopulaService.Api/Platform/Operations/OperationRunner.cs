using CopulaService.Api.Platform.Hosting;
using CopulaService.Api.Platform.Monitoring;
using CopulaService.Api.Platform.Versions;
using CopulaService.Domain.Registry;
using CopulaService.Infrastructure.Datasets;

namespace CopulaService.Api.Platform.Operations;

/// <summary>
/// Runs every operation in the same way. It replays a repeated request, refuses one that is too
/// long to answer directly, waits for a turn and records metrics.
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

                // A repeat may queue behind its original, so it looks again once it has its turn.
                var unlessStored = plan with
                {
                    RunAsync = async run =>
                        await FindStoredAsync(operation, request, invocation, cancellation)
                        ?? await plan.RunAsync(run),
                };
                return await ExecuteAsync(unlessStored, invocation, cancellation);
            }
        );

    /// <summary>
    /// Checks a request without running it, and records its versions and datasets in the
    /// invocation's pins.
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
    /// Waits for a turn, and runs the plan. Rows are read only then, so a request that is waiting
    /// holds none in memory.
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
