using CopulaService.Domain.Numerics;

namespace CopulaService.Api.Platform.Operations;

/// <summary>A checked request: what it will cost, and how to run it.</summary>
/// <param name="RunAsync">
/// Reads the rows and computes. A job may run it again after a crash.
/// </param>
internal sealed record Plan<TResult>(Cost Cost, Func<RunContext, Task<TResult>> RunAsync)
{
    /// <summary>
    /// False for work that is too quick to be worth queueing, and for work that takes its own turns
    /// as it streams.
    /// </summary>
    public bool NeedsTurn { get; init; } = true;

    /// <summary>
    /// The same work in parts that a job can share among instances, or null if it cannot be split.
    /// </summary>
    public Shards<TResult>? Shards { get; init; }

    public Plan<TNext> Select<TNext>(Func<TResult, TNext> convert) =>
        Then((result, _) => Task.FromResult(convert(result)));

    /// <summary>
    /// The same plan with a further computation, which needs a turn if it has a cost.
    /// </summary>
    public Plan<TNext> ThenComputing<TNext>(Cost cost, Func<TResult, Work, TNext> compute) =>
        Then((result, run) => run.ComputeAsync(work => compute(result, work))) with
        {
            Cost = Cost + cost,
            NeedsTurn = NeedsTurn || cost != Cost.None,
        };

    /// <summary>The same plan with a further step, which runs in the same turn.</summary>
    public Plan<TNext> Then<TNext>(Func<TResult, RunContext, Task<TNext>> next) =>
        new(Cost, async run => await next(await RunAsync(run), run))
        {
            NeedsTurn = NeedsTurn,
            Shards = Shards is null
                ? null
                : new(Shards.Count, Shards.RunAsync, async (parts, run) =>
                    await next(await Shards.AssembleAsync(parts, run), run)
                ),
        };
}

internal static class Plan
{
    /// <summary>A plan that reads nothing, and only computes.</summary>
    public static Plan<TResult> Computing<TResult>(Cost cost, Func<Work, TResult> compute) =>
        new(cost, run => run.ComputeAsync(compute));

    /// <summary>
    /// A plan for work so quick that it runs at once on the caller's thread, without a turn.
    /// </summary>
    public static Plan<TResult> Immediate<TResult>(Func<TResult> compute) =>
        new(Cost.None, _ => Task.FromResult(compute())) { NeedsTurn = false };
}

/// <summary>
/// Work that is split into parts. Their combined result equals that of the unsplit work, to the
/// bit.
/// </summary>
/// <param name="RunAsync">Computes the shard with this number, counting from 0.</param>
/// <param name="AssembleAsync">Makes the result from every shard's bytes, in order.</param>
internal sealed record Shards<TResult>(
    int Count,
    Func<int, RunContext, Task<byte[]>> RunAsync,
    Func<IAsyncEnumerable<byte[]>, RunContext, Task<TResult>> AssembleAsync
);
