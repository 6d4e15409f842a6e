using CopulaService.Api.Platform.Hosting;
using CopulaService.Api.Platform.Operations;
using CopulaService.Domain;
using CopulaService.Domain.Registry;
using CopulaService.Domain.Uncertainty;

namespace CopulaService.Api.Kinds.Vines;

/// <summary>
/// Reads a version's replicates when an interval is first asked for, and keeps them among the
/// prepared models.
/// </summary>
internal sealed class ReplicateCache(PreparedModels models, IModelRegistry registry, Limits limits)
    : IDisposable
{
    // One version's replicates may take this share of the cache. If their points would need more,
    // those are drawn afresh for each quote.
    private const double MostShareOfCache = 0.5;

    // Requests that arrive together wait for the first to read the replicates.
    private readonly SemaphoreSlim _reading = new(1);

    /// <summary>Checks a request's confidence, and refuses a version without replicates.</summary>
    public async Task<PreparedReplicates> ForAsync(
        ModelVersion version,
        double confidence,
        CancellationToken cancellation
    )
    {
        ReplicateFigures.Confidences.Require(confidence, "confidence");
        var key = version.ReplicatesHash is { } hash
            ? $"{version.Hash} {hash}"
            : throw ProblemException.Impossible(
                "no-replicates",
                "confidence",
                $"Version {version.Version} of '{version.Model}' has no replicates, so it "
                    + "cannot say how sure it is. Fit a vine with \"replicates\": 100 in POST "
                    + "/v1/fits/vine, or leave confidence out."
            );
        if (models.Use(key) is PreparedReplicates cached)
        {
            return cached;
        }

        await _reading.WaitAsync(cancellation);
        try
        {
            return models.Use(key) as PreparedReplicates
                ?? await ReadAsync(version, key, cancellation);
        }
        finally
        {
            _reading.Release();
        }
    }

    public void Dispose() => _reading.Dispose();

    private async Task<PreparedReplicates> ReadAsync(
        ModelVersion version,
        string key,
        CancellationToken cancellation
    )
    {
        var (vine, room) = (models.VineOf(version), MostShareOfCache * limits.PricerCacheBytes);
        var archive = await registry.GetReplicatesAsync(version, cancellation);
        var prepared = await OwnThread.RunAsync(
            () =>
                new PreparedReplicates(
                    vine.Model,
                    archive,
                    version.EvidenceOf<VineEvidence>()?.JointClaims?.Rates ?? [],
                    room
                ),
            cancellation
        );
        if (prepared.Bytes <= room)
        {
            models.Keep(key, prepared);
        }

        return prepared;
    }
}
