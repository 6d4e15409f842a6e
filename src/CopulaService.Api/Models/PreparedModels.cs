using CopulaService.Api.Hosting;
using CopulaService.Domain;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Registry;
using CopulaService.Domain.Vines;
using CopulaService.Infrastructure.Documents;
using Microsoft.Extensions.Caching.Memory;

namespace CopulaService.Api.Models;

/// <summary>The version that a result came from.</summary>
/// <param name="Name">The model's name.</param>
/// <param name="Version">The version's number, whatever alias was asked for.</param>
/// <param name="Hash">The SHA-256 of its document.</param>
internal sealed record ModelUsed(string Name, int Version, string Hash)
{
    /// <summary>The response headers by which a CSV table names its version and its warnings' codes.</summary>
    public (string Name, string Value)[] Headers(IEnumerable<Warning> warnings) =>
    [
        ("Model-Name", Name), ("Model-Version", $"{Version}"), ("Model-Hash", Hash),
        ("Warning-Codes", string.Join(", ", warnings.Select(warning => warning.Code).Distinct())),
    ];
}

/// <summary>A document, parsed, with what is costly to derive from it computed once, on first need.</summary>
internal sealed class PreparedVine(VineModel model, Work work)
{
    // Preparing is shared by every caller, so it runs off the request threads and none of them can cancel it.
    private readonly Lazy<Task<Pricer>> _pricer = new(() => HeavyWork.OnOwnThread(() => new Pricer(model, work), CancellationToken.None));

    public VineModel Model => model;

    public Task<Pricer> Pricer => _pricer.Value;

    public VineDependence? Dependence { get; set; }
}

/// <summary>Prepared models by hash. A version never changes, so an entry is never stale.</summary>
internal sealed class PreparedModels(VersionCache versions, Limits limits) : IDisposable
{
    private readonly MemoryCache _vines = new(
        new MemoryCacheOptions { SizeLimit = limits.PricerCacheBytes, CompactionPercentage = 0.25, TrackStatistics = true });
    private readonly Lock _parsing = new();

    /// <summary>Whether a model can be prepared ahead of use without pushing out one that is in use.</summary>
    public bool HasRoom => _vines.GetCurrentStatistics()!.CurrentEstimatedSize < 0.75 * limits.PricerCacheBytes;

    public static ModelUsed Used(ModelVersion version) => new(version.Model, version.Version, version.Hash);

    public async ValueTask<(ModelVersion Version, PreparedVine Vine)> GetVineAsync(
        string name, string reference, CancellationToken cancellation)
    {
        var version = await versions.GetAsync(name, reference, cancellation);
        return (version, VineOf(version));
    }

    public PreparedVine VineOf(ModelVersion version) => _vines.Get<PreparedVine>(version.Hash) ?? Prepare(version);

    public void Dispose() => _vines.Dispose();

    private PreparedVine Prepare(ModelVersion version)
    {
        lock (_parsing)
        {
            return _vines.GetOrCreate(version.Hash, entry =>
            {
                var model = ModelDocument.Parse(version.Document).ToVineModel();
                entry.Size = Pricer.BytesFor(model.Vine.Count) + version.Document.Length;
                return new PreparedVine(model, new Work(limits.Threads));
            })!;
        }
    }
}
