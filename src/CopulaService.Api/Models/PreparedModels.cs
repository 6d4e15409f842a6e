using CopulaService.Api.Hosting;
using CopulaService.Api.Http;
using CopulaService.Api.Monitoring;
using CopulaService.Domain;
using CopulaService.Domain.FrequencySeverity;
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
        CsvTable.WarningCodes(warnings),
    ];
}

/// <summary>A document, parsed, with what is costly to derive from it computed once, on first need.</summary>
internal sealed class PreparedVine(VineModel model, Work work)
{
    // Preparing is shared by every caller, so it runs off the request threads and none of them can cancel it.
    private readonly Lazy<Task<Pricer>> _pricer = new(() => HeavyWork.OnOwnThread(() => new Pricer(model, work), CancellationToken.None));
    private VineDependence? _dependence;
    private double?[][]? _jointClaimRatios;

    public VineModel Model => model;

    public Task<Pricer> Pricer => _pricer.Value;

    public VineDependence Dependence(Work turn) => _dependence ??= VineDependence.Of(model.Vine, turn);

    public double?[][] JointClaimRatios(Work turn) => _jointClaimRatios ??= Domain.Pricing.JointClaimRatios.Of(model, turn);

    /// <inheritdoc cref="DependenceAsync"/>
    public async Task<double?[][]> JointClaimRatiosAsync(HeavyWork heavyWork, CancellationToken cancellation) =>
        _jointClaimRatios ?? await heavyWork.RunAsync(JointClaimRatios, cancellation);

    /// <summary>Waits for a turn at heavy work only the first time.</summary>
    public async Task<VineDependence> DependenceAsync(HeavyWork heavyWork, CancellationToken cancellation) =>
        _dependence ?? await heavyWork.RunAsync(Dependence, cancellation);
}

/// <summary>Prepared models by hash. A version never changes, so an entry is never stale.</summary>
internal sealed class PreparedModels(VersionCache versions, Limits limits, Telemetry telemetry) : IDisposable
{
    private readonly MemoryCache _models = new(
        new MemoryCacheOptions { SizeLimit = limits.PricerCacheBytes, CompactionPercentage = 0.25, TrackStatistics = true });
    private readonly Lock _parsing = new();

    /// <summary>Whether a model can be prepared ahead of use without pushing out one that is in use.</summary>
    public bool HasRoom => _models.GetCurrentStatistics()!.CurrentEstimatedSize < 0.75 * limits.PricerCacheBytes;

    public static ModelUsed Used(ModelVersion version) => new(version.Model, version.Version, version.Hash);

    public async ValueTask<(ModelVersion Version, PreparedVine Vine)> GetVineAsync(
        string name, string reference, CancellationToken cancellation)
    {
        var version = await versions.GetAsync(name, reference, cancellation);
        return (version, VineOf(version));
    }

    public async ValueTask<(ModelVersion Version, FrequencySeverityModel Model)> GetFrequencySeverityAsync(
        string name, string reference, CancellationToken cancellation)
    {
        var version = await versions.GetAsync(name, reference, cancellation);
        return (version, FrequencySeverityOf(version));
    }

    public PreparedVine VineOf(ModelVersion version) => Get(version, ModelDocument.VineKind, document =>
    {
        var model = document.ToVineModel();
        return (new PreparedVine(model, new Work(limits.Threads)), Pricer.BytesFor(model.Vine.Count));
    });

    public FrequencySeverityModel FrequencySeverityOf(ModelVersion version) =>
        Get(version, ModelDocument.FrequencySeverityKind, document => (document.ToFrequencySeverityModel(), 1L << 20));

    public void Dispose() => _models.Dispose();

    private T Get<T>(ModelVersion version, string kind, Func<ModelDocument, (T Model, long Bytes)> prepare)
        where T : class
    {
        if (version.Kind != kind)
        {
            var route = version.Kind == ModelDocument.VineKind ? "quotes" : "corrections";
            throw ProblemException.Impossible(
                "wrong-kind",
                null,
                $"'{version.Model}' is a {version.Kind} model, and this needs a {kind} one. "
                + $"Price it with POST /v1/models/{version.Model}/versions/{version.Version}/{route}.");
        }

        if (telemetry.CountLookup("prepared-models", _models.Get<T>(version.Hash)) is { } prepared)
        {
            return prepared;
        }

        lock (_parsing)
        {
            return _models.GetOrCreate(version.Hash, entry =>
            {
                var (model, bytes) = prepare(ModelDocument.Parse(version.Document));
                entry.Size = bytes + version.Document.Length;
                return model;
            })!;
        }
    }
}
