using System.Collections.Concurrent;
using System.Diagnostics;
using CopulaService.Api.Platform.Hosting;
using CopulaService.Api.Platform.Monitoring;
using CopulaService.Domain;
using CopulaService.Domain.Models.Documents;
using CopulaService.Domain.Registry;

namespace CopulaService.Api.Kinds;

/// <summary>
/// Caches prepared models by their document's hash, within <see cref="Limits.PricerCacheBytes"/>. A
/// version never changes, so an entry is never stale. When memory is short, the models' optional
/// caches are emptied first. Models without an alias are evicted next, and aliased ones last.
/// </summary>
internal sealed class PreparedModels
{
    private readonly ConcurrentDictionary<string, Entry> _entries = [];
    private readonly Lock _changing = new();
    private readonly Limits _limits;
    private readonly Telemetry _telemetry;
    private volatile IReadOnlySet<string> _aliased = new HashSet<string>();

    public PreparedModels(Limits limits, Telemetry telemetry)
    {
        (_limits, _telemetry) = (limits, telemetry);
        telemetry.AddGauge("copula.cache.size", "By", "The memory of prepared models.", () =>
            Bytes
        );
    }

    /// <summary>
    /// Whether optional caches can be filled further without evicting a model that is in use.
    /// </summary>
    public bool HasRoom => Bytes < 0.75 * _limits.PricerCacheBytes;

    private long Bytes =>
        _entries.Sum(entry => entry.Value.Bytes + entry.Value.Model.OptionalBytes);

    /// <summary>The memory that a version needs to stay ready to price.</summary>
    public static long BytesOf(ModelVersion version, PreparedModel model) =>
        model.Bytes + version.Document.Length;

    public PreparedModel Get(ModelVersion version)
    {
        var entry = _telemetry.CountLookup(
            "prepared-models",
            _entries.GetValueOrDefault(version.Hash)
        ) ?? Add(version);
        entry.LastUsed = Stopwatch.GetTimestamp();
        return (PreparedModel)entry.Model;
    }

    /// <summary>
    /// What <see cref="Keep"/> stored under a key, or null if that is not in the cache.
    /// </summary>
    public Prepared? Use(string key)
    {
        var entry = _entries.GetValueOrDefault(key);
        entry?.LastUsed = Stopwatch.GetTimestamp();
        return entry?.Model;
    }

    /// <summary>
    /// Caches something other than a model. It is evicted as unaliased models are.
    /// </summary>
    public void Keep(string key, Prepared prepared)
    {
        _entries[key] = new(prepared, prepared.Bytes);
        Trim();
    }

    /// <summary>
    /// Gets the model for a request that only one kind can answer, and refuses any other kind.
    /// </summary>
    public TModel Get<TModel>(ModelVersion version, string kind)
        where TModel : PreparedModel =>
        version.Kind == kind
            ? (TModel)Get(version)
            : throw ProblemException.Impossible(
                "wrong-kind",
                null,
                $"'{version.Model}' is a {version.Kind} model, and this needs a {kind} one. "
                    + ModelKinds.Of(version).HowToPrice(version)
            );

    /// <summary>
    /// The model, or null if it is not in the cache. Looking does not delay its eviction.
    /// </summary>
    public PreparedModel? Find(string hash) =>
        _entries.GetValueOrDefault(hash)?.Model as PreparedModel;

    /// <summary>Says which documents aliases point at, so that they are kept the longest.</summary>
    public void SetAliased(IReadOnlySet<string> aliasedHashes) => _aliased = aliasedHashes;

    /// <summary>
    /// Frees memory until the cache is within its limit. The models' optional caches grow with use,
    /// so call this regularly.
    /// </summary>
    public void Trim()
    {
        lock (_changing)
        {
            var excess = Bytes - _limits.PricerCacheBytes;
            if (excess <= 0)
            {
                return;
            }

            var oldestFirst = _entries.ToArray().OrderBy(entry => entry.Value.LastUsed).ToList();
            foreach (var (_, entry) in oldestFirst.TakeWhile(_ => excess > 0))
            {
                excess -= entry.Model.OptionalBytes;
                entry.Model.ClearOptionalCaches();
            }

            foreach (
                var (hash, entry) in oldestFirst
                    .OrderBy(entry => _aliased.Contains(entry.Key))
                    .TakeWhile(_ => excess > 0)
            )
            {
                excess -= entry.Bytes;
                _entries.TryRemove(hash, out _);
            }
        }
    }

    private Entry Add(ModelVersion version)
    {
        lock (_changing)
        {
            if (!_entries.TryGetValue(version.Hash, out var entry))
            {
                var model = ModelKinds
                    .Of(version)
                    .Prepare(ModelDocument.Parse(version.Document), new(_limits.Threads));
                _entries[version.Hash] = entry = new(model, BytesOf(version, model));
                Trim();
            }

            return entry;
        }
    }

    private sealed record Entry(Prepared Model, long Bytes)
    {
        public long LastUsed { get; set; } = Stopwatch.GetTimestamp();
    }
}
