using System.Text.Json;
using CopulaService.Api.Platform.Operations;
using CopulaService.Api.Platform.Pages;
using CopulaService.Domain.Fitting;
using CopulaService.Domain.Models;
using CopulaService.Domain.Models.Documents;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Registry;
using CopulaService.Domain.Uncertainty;
using CopulaService.Domain.Vines;
using CopulaService.Infrastructure.Datasets;
using CopulaService.Infrastructure.Datasets.Claims;

namespace CopulaService.Api.Kinds.Vines;

/// <summary>
/// A vine model, with its pricer and its measures of dependence computed once, on first need.
/// </summary>
internal sealed class PreparedVine(VineModel model, Work preparing) : PreparedModel
{
    // All callers share this one computation, so no caller's token may cancel it. It runs on its
    // own thread to keep the request threads free.
    private readonly Lazy<Task<Pricer>> _pricer = new(() =>
        OwnThread.RunAsync(() => new Pricer(model, preparing), CancellationToken.None)
    );

    private VineDependence? _dependence;
    private double?[][]? _jointClaimRatios;

    public VineModel Model => model;

    public Task<Pricer> Pricer => _pricer.Value;

    public override long Bytes => Domain.Pricing.Pricer.BytesFor(model.Vine.Count);

    public override long OptionalBytes => Pairs?.Bytes ?? 0;

    private PairPointsCache? Pairs =>
        _pricer is { IsValueCreated: true, Value.IsCompletedSuccessfully: true }
            ? Pricer.Result.Pairs
            : null;

    private Cost DependenceCost =>
        _dependence is null ? VineCosts.Dependence(model.Vine) : Cost.None;

    private Cost RatiosCost =>
        _jointClaimRatios is null ? VineCosts.JointClaimRatios(model.Vine) : Cost.None;

    public VineDependence Dependence(Work work) =>
        _dependence ??= VineDependence.Of(model.Vine, work);

    public double?[][] Ratios(Work work) => _jointClaimRatios ??= JointClaimRatios.Of(model, work);

    public override Task PrepareToPriceAsync() => Pricer;

    public override void Warm(Func<bool> hasRoom, CancellationToken cancellation) =>
        Pairs?.Warm(hasRoom, cancellation);

    public override void ClearOptionalCaches() => Pairs?.Clear();

    public override Plan<Diagnostics> Diagnose(ModelVersion version, Diagnostics common) =>
        PlanUnlessCached(DependenceCost + RatiosCost, work =>
            Describe(common, version.EvidenceOf<VineEvidence>(), work)
        );

    public override Plan<Section[]> Report(ModelVersion version) =>
        Plan.Computing(DependenceCost + RatiosCost + VineCosts.Exceedance(model.Vine), work =>
            VineReport.Of(version, this, work)
        );

    public override Plan<VersionComparison> Compare(PreparedModel other, VersionComparison common)
    {
        var to = (PreparedVine)other;
        return PlanUnlessCached(DependenceCost + to.DependenceCost, work =>
                common.WithStructure((model, Dependence(work)), (to.Model, to.Dependence(work)))
            )
            .Then((comparison, _) => comparison.WithQuoteAsync(this, to));
    }

    public override Plan<VersionScore> Score(
        StoredTable table,
        StoredTable? listing,
        JsonElement settings
    )
    {
        var recorded = OfOwnPerils<RecordedColumns>(settings, "recorded");
        var isListed =
            listing is not null && recorded!.Values.Any(peril => peril.Count is not null);
        var request = new ScoreRequest(
            table.Dataset.Id,
            settings.Setting<string>("exposure"),
            settings.Setting<CellRule>("missing"),
            settings.Setting<CellRule>("negative"),
            OfOwnPerils<PredictionColumns>(settings, "predictions"),
            recorded,
            isListed ? settings.Setting<List<string>>("keys") : null,
            isListed ? settings.Setting<ClaimSource>("claims") : null,
            OfOwnPerils<IReadOnlyList<string>>(settings, "severities"),
            settings.Setting<string>("year"),
            settings.Setting<string>("region")
        );
        return VineScoring.CheckForComparison(model, table, isListed ? listing : null, request);
    }

    private Dictionary<string, T>? OfOwnPerils<T>(JsonElement settings, string name) =>
        settings
            .Setting<Dictionary<string, T>>(name)
            ?.Where(peril => model.Vine.Perils.Contains(peril.Key))
            .ToDictionary();

    // The cost is zero once the measures are cached, and the request then needs no turn.
    private Plan<T> PlanUnlessCached<T>(Cost cost, Func<Work, T> compute) =>
        cost == Cost.None
            ? Plan.Immediate(() => compute(preparing))
            : Plan.Computing(cost, compute);

    private Diagnostics Describe(Diagnostics common, VineEvidence? evidence, Work work)
    {
        var dependence = Dependence(work.Part(0, 0.8));
        var edges = model.Vine.Edges.Select(
            (edge, i) =>
                new EdgeDiagnostics(
                    edge.Tree,
                    [edge.First, edge.Second],
                    edge.Given,
                    CopulaSpec.Of(edge.Copula),
                    edge.Copula.Kernel.KendallTau,
                    edge.Copula.Kernel.LowerTail,
                    edge.Copula.Kernel.UpperTail,
                    evidence?.EdgeLogLikelihoods[i],
                    new(
                        Extrapolation.HidesTau(model, edge.First, edge.Second),
                        Extrapolation.HidesLowerTail(model, edge.First, edge.Second)
                    )
                )
        );
        return common with
        {
            Perils = model.Vine.Perils,
            JointClaimRatio = Ratios(work.Part(0.8, 1)),
            Checks = evidence?.Checks,
            FewJointClaims = evidence?.JointClaims is { } observed
                ? ScarcePair.Among(observed.Rates)
                : null,
            Extrapolated = Extrapolation.Of(model),
            KendallTau = dependence.KendallTau,
            UpperTail = dependence.UpperTail,
            LowerTail = dependence.LowerTail,
            Edges = [.. edges],
            Marginals = evidence?.Marginals,
            Recorded = evidence?.Recorded,
            MarginalSummaries = ReportedPeril
                .AllOf(model, evidence)
                .ToDictionary(peril => peril.Name, peril => MarginalSummary.Of(peril.Marginal)),
        };
    }
}

internal static class PreparedVines
{
    /// <summary>The version's vine. A version of another kind is refused.</summary>
    public static PreparedVine VineOf(this PreparedModels models, ModelVersion version) =>
        models.Get<PreparedVine>(version, VineDocument.Kind);
}
