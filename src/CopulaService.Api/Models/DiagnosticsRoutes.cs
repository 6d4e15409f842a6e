using System.Text.Json;
using CopulaService.Api.Fits;
using CopulaService.Api.Hosting;
using CopulaService.Api.Http;
using CopulaService.Domain;
using CopulaService.Domain.Distributions;
using CopulaService.Domain.Vines;
using CopulaService.Infrastructure.Documents;

namespace CopulaService.Api.Models;

/// <summary>The dependence that a model's copula implies. Matrices are in the order of the perils.</summary>
/// <param name="Model">The version described.</param>
/// <param name="Perils">The rows and columns of each matrix.</param>
/// <param name="KendallTau">Kendall's tau of the copula, not of the tied data.</param>
/// <param name="UpperTail">P(both above their 0.99 quantiles)/0.01, which is 0.01 for independent perils.</param>
/// <param name="LowerTail">P(both below their 0.01 quantiles)/0.01.</param>
/// <param name="Edges">The vine's edges, tree by tree.</param>
/// <param name="Marginals">How each peril's severity was chosen; null for an imported model.</param>
/// <param name="Warnings">The version's warnings.</param>
internal sealed record VineDiagnostics(
    ModelUsed Model,
    IReadOnlyList<string> Perils,
    double[][] KendallTau,
    double[][] UpperTail,
    double[][] LowerTail,
    IReadOnlyList<EdgeDiagnostics> Edges,
    IReadOnlyDictionary<string, MarginalEvidence>? Marginals,
    IReadOnlyList<Warning> Warnings);

/// <summary>One edge of a vine, with the measures of its own copula.</summary>
/// <param name="Tree">1 for an edge that is conditioned on nothing.</param>
/// <param name="Perils">The two perils.</param>
/// <param name="Given">The perils that they are conditioned on.</param>
/// <param name="Copula">Their copula.</param>
/// <param name="KendallTau">The copula's Kendall's tau.</param>
/// <param name="LowerTail">The limiting coefficient of small values together.</param>
/// <param name="UpperTail">The limiting coefficient of large values together.</param>
/// <param name="LogLikelihood">Its share of the fit's log-likelihood; null for an imported model, or if a row was impossible.</param>
internal sealed record EdgeDiagnostics(
    int Tree,
    IReadOnlyList<string> Perils,
    IReadOnlyList<string> Given,
    CopulaSpec Copula,
    double KendallTau,
    double LowerTail,
    double UpperTail,
    double? LogLikelihood);

internal static class DiagnosticsRoutes
{
    public static void MapDiagnostics(this IEndpointRouteBuilder routes) => routes
        .MapGet("/v1/models/{name}/versions/{ref}/diagnostics", DescribeAsync)
        .WithTags("Registry")
        .WithSummary("Show a version's tau and tail matrices, edges and marginal fits");

    private static async Task<VineDiagnostics> DescribeAsync(
        string name, string @ref, PreparedModels models, HeavyWork heavyWork, CancellationToken cancellation)
    {
        var (version, prepared) = await models.GetVineAsync(name, @ref, cancellation);
        var vine = prepared.Model.Vine;
        var dependence = prepared.Dependence ??= await heavyWork.RunAsync(work => VineDependence.Of(vine, work), cancellation);
        var evidence = version.Evidence is null ? null : JsonSerializer.Deserialize<VineEvidence>(version.Evidence, ApiJson.Options);
        var edges = vine.Edges.Select((edge, i) => new EdgeDiagnostics(
            edge.Tree,
            [edge.First, edge.Second],
            edge.Given,
            CopulaSpec.Of(edge.Copula),
            edge.Copula.Kernel.KendallTau,
            edge.Copula.Kernel.LowerTail,
            edge.Copula.Kernel.UpperTail,
            evidence?.EdgeLogLikelihoods[i]));
        return new(
            PreparedModels.Used(version),
            vine.Perils,
            dependence.KendallTau,
            dependence.UpperTail,
            dependence.LowerTail,
            [.. edges],
            evidence?.Marginals,
            version.Warnings);
    }
}
