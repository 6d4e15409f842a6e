using CopulaService.Domain.Registry;
using CopulaService.Infrastructure.Registry;
using Microsoft.Extensions.Caching.Memory;

namespace CopulaService.Api.Models;

/// <summary>
/// Finds versions for pricing without going to the database. A change made through this instance shows at once, and one
/// made through another within a second.
/// </summary>
internal sealed class VersionCache(IModelRegistry registry, Database database, TimeProvider clock) : IDisposable
{
    private static readonly TimeSpan TrustedFor = TimeSpan.FromSeconds(1);

    private readonly MemoryCache _targets = new(new MemoryCacheOptions { SizeLimit = 10_000 });

    // Sized in characters of JSON.
    private readonly MemoryCache _versions = new(new MemoryCacheOptions { SizeLimit = 64 << 20 });

    /// <summary>The version that the <c>{ref}</c> of a URL picks. Its aliases are left out, since they would go stale.</summary>
    public async ValueTask<ModelVersion> GetAsync(string model, string reference, CancellationToken cancellation)
    {
        var parsed = ModelReference.Parse(reference);
        var number = parsed.Number ?? await ResolveAsync(model, parsed, cancellation);
        if (_versions.TryGetValue((model, number), out ModelVersion? cached))
        {
            return cached!;
        }

        var version = await registry.GetVersionAsync(model, ModelReference.To(number), cancellation) with { Aliases = [] };
        var size = version.Document.Length + (version.Evidence?.Length ?? 0) + (version.Fit?.Length ?? 0);
        return _versions.Set((model, number), version, new MemoryCacheEntryOptions { Size = size });
    }

    public void Dispose()
    {
        _targets.Dispose();
        _versions.Dispose();
    }

    private async ValueTask<int> ResolveAsync(string model, ModelReference reference, CancellationToken cancellation)
    {
        // Both are read before the query, so that a change which overtakes it makes its answer stale at once.
        var (commits, now) = (database.Commits, clock.GetTimestamp());
        if (_targets.TryGetValue((model, reference), out Target? known)
            && known!.Commits == commits
            && clock.GetElapsedTime(known.ReadAt, now) < TrustedFor)
        {
            return known.Version;
        }

        var version = await registry.ResolveAsync(model, reference, cancellation);
        _targets.Set((model, reference), new Target(version, commits, now), new MemoryCacheEntryOptions { Size = 1 });
        return version;
    }

    private sealed record Target(int Version, long Commits, long ReadAt);
}
