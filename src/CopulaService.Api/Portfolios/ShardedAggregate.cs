using CopulaService.Api.Hosting;
using CopulaService.Api.Jobs;
using CopulaService.Domain.Numerics;
using CopulaService.Infrastructure.Datasets;

namespace CopulaService.Api.Portfolios;

/// <summary>An aggregate's answer, simulated in one go or put together from shards. Both give the same table.</summary>
internal sealed class ShardedAggregate(PreparedAggregate prepared, bool asCsv, HeavyWork heavyWork, DatasetStore datasets) : IShardedResult
{
    public int Shards => prepared.Simulation.Shards;

    public async Task ExecuteAsync(HttpContext httpContext)
    {
        var answer = await heavyWork.RunAsync(work => prepared.Respond(prepared.Simulation.Run(work), asCsv), httpContext.RequestAborted);
        await answer.ExecuteAsync(httpContext);
    }

    // A version never changes, but a dataset's id can be freed and given to another file.
    public async Task<string> FingerprintAsync(CancellationToken cancellation) => prepared.Request.Portfolio is { } portfolio
        ? (await datasets.OpenAsync(portfolio.DatasetId, "portfolio.datasetId", cancellation)).Fingerprint.Sha256
        : "";

    public byte[] RunShard(int shard, Work work) => prepared.Simulation.RunShard(shard, work);

    public async Task<IResult> AssembleAsync(IAsyncEnumerable<byte[]> shards, CancellationToken cancellation)
    {
        var table = prepared.Simulation.EmptyTable();
        await foreach (var (shard, losses) in shards.Index())
        {
            prepared.Simulation.Place(shard, losses, table);
        }

        return await heavyWork.RunAsync(_ => prepared.Respond(table, asCsv), cancellation);
    }
}
