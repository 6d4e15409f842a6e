using System.Collections.Concurrent;
using System.Threading.Channels;
using CopulaService.Domain.Registry;
using CopulaService.Infrastructure.Registry;
using Microsoft.Extensions.Caching.Memory;

namespace CopulaService.Api.Models;

/// <summary>
/// Finds versions for pricing without going to the database, by keeping a copy of every alias that follows the event log.
/// A change made through this instance shows at once, and one made through another when the log is next read.
/// </summary>
internal sealed class VersionCache(IModelRegistry registry, Database database) : IDisposable
{
    private readonly ConcurrentDictionary<(string Model, string? Alias), int> _targets = [];
    private readonly Channel<(string Model, int Version)> _promotions = Channel.CreateUnbounded<(string, int)>();
    private readonly SemaphoreSlim _reading = new(1);

    // Sized in characters of JSON.
    private readonly MemoryCache _versions = new(new MemoryCacheOptions { SizeLimit = 64 << 20 });

    private long _sequence;
    private long _commitsSeen = -1;

    /// <summary>Each version that an alias has come to point at.</summary>
    public ChannelReader<(string Model, int Version)> Promotions => _promotions.Reader;

    /// <summary>The version that the <c>{ref}</c> of a URL picks. It has no aliases or reviews, which would go stale.</summary>
    public async ValueTask<ModelVersion> GetAsync(string model, string reference, CancellationToken cancellation)
    {
        var parsed = ModelReference.Parse(reference);
        var number = parsed.Number ?? await ResolveAsync(model, parsed, cancellation);
        if (_versions.TryGetValue((model, number), out ModelVersion? cached))
        {
            return cached!;
        }

        var version = await registry.GetVersionAsync(model, ModelReference.To(number), cancellation) with { Aliases = [], Reviews = [] };
        var size = version.Document.Length + (version.Evidence?.Length ?? 0) + (version.Fit?.Length ?? 0);
        return _versions.Set((model, number), version, new MemoryCacheEntryOptions { Size = size });
    }

    /// <summary>Applies the events that have been written since the last call.</summary>
    public async Task CatchUpAsync(CancellationToken cancellation)
    {
        await _reading.WaitAsync(cancellation);
        try
        {
            var commits = database.Commits;
            var changes = new Dictionary<(string Model, string? Alias), int>();
            var (sequence, more) = (_sequence, true);
            while (more)
            {
                var page = await registry.ListEventsAsync(new(), new(PageRequest.MaxLimit, $"{sequence}"), cancellation);
                foreach (var change in page.Items.Where(item => item.Type is RegistryEvent.VersionCreated or RegistryEvent.AliasMoved))
                {
                    changes[(change.Model!, change.Alias)] = change.Version!.Value;
                }

                (sequence, more) = (page.Items.Count > 0 ? page.Items[^1].Sequence : sequence, page.Next is not null);
            }

            foreach (var (target, version) in changes)
            {
                _targets[target] = version;
                _ = target.Alias is not null && _promotions.Writer.TryWrite((target.Model, version));
            }

            _sequence = sequence;
            Volatile.Write(ref _commitsSeen, commits);
        }
        finally
        {
            _reading.Release();
        }
    }

    public void Dispose()
    {
        _versions.Dispose();
        _reading.Dispose();
    }

    private async ValueTask<int> ResolveAsync(string model, ModelReference reference, CancellationToken cancellation)
    {
        if (Volatile.Read(ref _commitsSeen) != database.Commits)
        {
            await CatchUpAsync(cancellation);
        }

        return _targets.TryGetValue((model, reference.Alias), out var version)
            ? version
            : await registry.ResolveAsync(model, reference, cancellation);
    }
}
