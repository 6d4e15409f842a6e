using CopulaService.Domain.Numerics;

namespace CopulaService.Api.Jobs;

/// <summary>An answer not yet computed, which a job can share out among instances. Executing it computes it whole.</summary>
internal interface IShardedResult : IResult
{
    int Shards { get; }

    /// <summary>Names whatever the shards depend on that could change while the job runs.</summary>
    Task<string> FingerprintAsync(CancellationToken cancellation);

    byte[] RunShard(int shard, Work work);

    /// <summary>The answer, from the bytes of every shard in order.</summary>
    Task<IResult> AssembleAsync(IAsyncEnumerable<byte[]> shards, CancellationToken cancellation);
}
