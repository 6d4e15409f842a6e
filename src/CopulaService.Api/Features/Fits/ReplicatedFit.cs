using CopulaService.Api.Platform.Operations;
using CopulaService.Domain.Fitting;
using CopulaService.Domain.Registry;
using CopulaService.Domain.Uncertainty;

namespace CopulaService.Api.Features.Fits;

/// <summary>
/// Plans a fit together with its replicates. In a job, a shard is a run of replicates. They start
/// from the fit's estimates, so each instance that takes a shard first makes the fit, once.
/// </summary>
internal static class ReplicatedFit
{
    private const double SecondsInShard = 4;

    // A shard's threads take a replicate each, and stand idle while the last ones finish.
    private const int FewestInShard = 10;

    /// <summary>Reads the rows and fits them, reporting this share of the progress.</summary>
    public delegate Task<(NewVersion Version, Func<ReplicateFitter> Refitter)> Fit(
        RunContext run,
        double share
    );

    public static Plan<NewVersion> Plan(Cost cost, Cost ofReplicate, int replicates, Fit fit)
    {
        if (replicates == 0)
        {
            return new(cost, async run => (await fit(run, 1)).Version);
        }

        var ofReplicates = ofReplicate * replicates;
        var shards = (int)
            Math.Clamp(
                ofReplicates.SharedSeconds / SecondsInShard,
                1,
                Math.Max(replicates / FewestInShard, 1)
            );
        var share = 1 / (1 + replicates / 2.0);
        var fitOnce = Once.Of(async run =>
        {
            var (version, refitter) = await fit(run, share);
            return new Fitted(version, await run.ComputeAsync(_ => refitter()));
        });
        return new(cost + ofReplicates, async run =>
            await CompleteAsync([await RefitAsync(0, replicates, run)], run)
        )
        {
            Shards = new(
                shards,
                (shard, run) =>
                    RefitAsync(shard * replicates / shards, (shard + 1) * replicates / shards, run),
                async (archives, run) =>
                    await CompleteAsync(await archives.ToListAsync(run.Cancellation), run)
            ),
        };

        async Task<byte[]> RefitAsync(int first, int end, RunContext run)
        {
            var refitter = (await fitOnce(run)).Refitter;
            return await run.ComputeAsync(work =>
                ReplicateArchive.Join(
                    refitter.Fit(first, end - first, ReplicateArchive.Write, work.Part(share, 1))
                )
            );
        }

        async Task<NewVersion> CompleteAsync(List<byte[]> archives, RunContext run) =>
            (await fitOnce(run)).Version with
            {
                Replicates = ReplicateArchive.Join(archives),
            };
    }

    private sealed record Fitted(NewVersion Version, ReplicateFitter Refitter);
}
