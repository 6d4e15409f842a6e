using System.Text.Json;
using CopulaService.Api.Hosting;
using CopulaService.Api.Http;
using CopulaService.Api.Models;
using CopulaService.Domain.FrequencySeverity;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Registry;
using CopulaService.Infrastructure.Documents;

namespace CopulaService.Api.Fits;

internal static class DiagnosticsRoutes
{
    public static void MapDiagnostics(this IEndpointRouteBuilder routes) => routes
        .MapGet("/v1/models/{name}/versions/{ref}/diagnostics", GetAsync).WithName("GetDiagnostics")
        .WithTags("Registry")
        .WithSummary("Show a vine's dependence, checks, edges and marginal fits, or a frequency-severity model's factors");

    private static async Task<Diagnostics> GetAsync(
        string name, string @ref, VersionCache versions, PreparedModels models, HeavyWork heavyWork, CancellationToken cancellation)
    {
        var version = await versions.GetAsync(name, @ref, cancellation);
        var common = new Diagnostics(PreparedModels.Used(version), version.Kind, version.AllWarnings());
        return version.Kind == ModelDocument.VineKind
            ? await DescribeAsync(common, models.VineOf(version), EvidenceOf<VineEvidence>(version), heavyWork, cancellation)
            : Describe(common, models.FrequencySeverityOf(version), EvidenceOf<FrequencySeverityEvidence>(version));
    }

    public static T? EvidenceOf<T>(this ModelVersion version) =>
        version.Evidence is null ? default : JsonSerializer.Deserialize<T>(version.Evidence, ApiJson.Options);

    private static Diagnostics Describe(
        Diagnostics common, FrequencySeverityModel model, FrequencySeverityEvidence? evidence) => common with
        {
            FactorCurve = FactorPoint.CurveOf(model),
            ByClaimCount = evidence?.ByClaimCount,
            ByRiskDecile = evidence?.ByRiskDecile,
        };

    private static async Task<Diagnostics> DescribeAsync(
        Diagnostics common, PreparedVine prepared, VineEvidence? evidence, HeavyWork heavyWork, CancellationToken cancellation)
    {
        var (model, vine) = (prepared.Model, prepared.Model.Vine);
        var dependence = await prepared.DependenceAsync(heavyWork, cancellation);
        var edges = vine.Edges.Select((edge, i) => new EdgeDiagnostics(
            edge.Tree,
            [edge.First, edge.Second],
            edge.Given,
            CopulaSpec.Of(edge.Copula),
            edge.Copula.Kernel.KendallTau,
            edge.Copula.Kernel.LowerTail,
            edge.Copula.Kernel.UpperTail,
            evidence?.EdgeLogLikelihoods[i],
            new(Extrapolation.HidesTau(model, edge.First, edge.Second), Extrapolation.HidesLowerTail(model, edge.First, edge.Second))));
        return common with
        {
            Perils = vine.Perils,
            JointClaimRatio = await prepared.JointClaimRatiosAsync(heavyWork, cancellation),
            Checks = evidence?.Checks,
            Extrapolated = Extrapolation.Of(model),
            KendallTau = dependence.KendallTau,
            UpperTail = dependence.UpperTail,
            LowerTail = dependence.LowerTail,
            Edges = [.. edges],
            Marginals = evidence?.Marginals,
        };
    }
}
