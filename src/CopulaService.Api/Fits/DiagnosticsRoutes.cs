using System.Text.Json;
using CopulaService.Api.Hosting;
using CopulaService.Api.Http;
using CopulaService.Api.Models;
using CopulaService.Domain.FrequencySeverity;
using CopulaService.Domain.Registry;
using CopulaService.Infrastructure.Documents;

namespace CopulaService.Api.Fits;

internal static class DiagnosticsRoutes
{
    public static void MapDiagnostics(this IEndpointRouteBuilder routes) => routes
        .MapGet("/v1/models/{name}/versions/{ref}/diagnostics", GetAsync).WithName("GetDiagnostics")
        .WithTags("Registry")
        .WithSummary("Show a vine's tau and tail matrices, edges and marginal fits, or a frequency-severity model's factors");

    private static async Task<Diagnostics> GetAsync(
        string name, string @ref, VersionCache versions, PreparedModels models, HeavyWork heavyWork, CancellationToken cancellation)
    {
        var version = await versions.GetAsync(name, @ref, cancellation);
        var common = new Diagnostics(PreparedModels.Used(version), version.Kind, version.Warnings);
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
        var vine = prepared.Model.Vine;
        var dependence = await prepared.DependenceAsync(heavyWork, cancellation);
        var edges = vine.Edges.Select((edge, i) => new EdgeDiagnostics(
            edge.Tree,
            [edge.First, edge.Second],
            edge.Given,
            CopulaSpec.Of(edge.Copula),
            edge.Copula.Kernel.KendallTau,
            edge.Copula.Kernel.LowerTail,
            edge.Copula.Kernel.UpperTail,
            evidence?.EdgeLogLikelihoods[i]));
        return common with
        {
            Perils = vine.Perils,
            KendallTau = dependence.KendallTau,
            UpperTail = dependence.UpperTail,
            LowerTail = dependence.LowerTail,
            Edges = [.. edges],
            Marginals = evidence?.Marginals,
        };
    }
}
