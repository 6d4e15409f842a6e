using CopulaService.Api.Http;
using CopulaService.Api.Jobs;
using CopulaService.Api.Models;
using CopulaService.Api.Monitoring;
using CopulaService.Api.Swagger;
using CopulaService.Domain.Registry;
using Microsoft.AspNetCore.Http.HttpResults;

namespace CopulaService.Api.Fits;

internal static class FitRoutes
{
    public static void MapFits(this IEndpointRouteBuilder routes)
    {
        var fits = routes.MapGroup("/v1").WithTags("Fitting");
        fits.MapPost("/fits/vine", FitVineAsync).WithName("FitVine")
            .WithSummary("Fit a vine and each peril's marginal, and store them as a version")
            .WithDescription("Zeros and other repeated amounts are treated as intervals, so give every policy, claim or not.")
            .WithExample("""
                {"model": "home", "datasetId": "demo", "perils": ["flood", "subsidence", "storm", "escape_of_water", "fire", "theft"],
                 "exposure": "exposure", "dataVintage": "2026-Q3"}
                """)
            .WithExample(
                """
                {"model": "home-residual", "datasetId": "demo", "perils": ["flood", "subsidence"], "exposure": "exposure",
                 "predictions": {"flood": {"claimProbability": "p_flood", "meanSeverity": "m_flood"},
                                 "subsidence": {"claimProbability": "p_subsidence", "meanSeverity": "m_subsidence"}}}
                """,
                "with predictions")
            .WithJobs()
            .Timed(telemetry => telemetry.Fits, "fit-vine");
        fits.MapPost("/fits/copula", FitCopulaAsync).WithName("FitCopula")
            .WithSummary("Compare copula families on two columns, and optionally store the best")
            .WithDescription("Tau inversion and the test of fit are refused when one value, such as 0, fills over a fifth of a column.")
            .WithExample("""{"datasetId": "demo", "columns": ["flood", "subsidence"], "rotations": [0, 180], "model": "ground"}""")
            .WithExample(
                """
                {"datasetId": "demo", "columns": ["flood", "subsidence"], "rows": "both-positive", "method": "tau",
                 "families": ["gaussian", "clayton", "gumbel", "power-divergence"], "rotations": [0, 180], "replicates": 200, "seed": 1}
                """,
                "with a test of fit")
            .WithJobs()
            .Timed(telemetry => telemetry.Fits, "fit-copula");
        fits.MapPost("/models/{name}/versions/{ref}/score", ScoreAsync).WithName("ScoreVersion")
            .WithSummary("Score a version's vine on a dataset")
            .WithDescription("The data are ranked afresh, so the score depends on the vine alone and not on its marginals.")
            .WithExample("""{"datasetId": "demo", "exposure": "exposure"}""")
            .WithJobs();
    }

    private static Task<Created<VersionResponse>> FitVineAsync(
        VineFitRequest request, Caller caller, VineFits fits, IModelRegistry registry, CancellationToken cancellation) =>
        registry.CreateVersionAsync(caller.Requesting(request), () => fits.FitAsync(request, cancellation), cancellation);

    private static Task<CopulaFitResponse> FitCopulaAsync(
        CopulaFitRequest request, Caller caller, CopulaFits fits, CancellationToken cancellation) =>
        fits.FitAsync(request, caller, cancellation);

    private static async Task<ScoreResponse> ScoreAsync(
        string name, string @ref, ScoreRequest request, PreparedModels models, VineFits fits, CancellationToken cancellation)
    {
        var (version, vine) = await models.GetVineAsync(name, @ref, cancellation);
        return await fits.ScoreAsync(PreparedModels.Used(version), vine.Model, request, cancellation);
    }
}
