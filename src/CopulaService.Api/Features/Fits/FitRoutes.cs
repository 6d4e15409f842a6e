using CopulaService.Api.Kinds.Vines;
using CopulaService.Api.Platform.Jobs;
using CopulaService.Api.Platform.Swagger;
using CopulaService.Api.Platform.Versions;

namespace CopulaService.Api.Features.Fits;

internal static class FitRoutes
{
    public static void MapFits(this IEndpointRouteBuilder routes)
    {
        var fits = routes.MapGroup("/v1").WithTags("Fitting");
        fits.MapPost("/fits/vine", FitVineAsync)
            .WithName("FitVine")
            .WithSummary("Fit a vine and each peril's marginal, and store them as a version")
            .WithDescription(
                "Zeros and other repeated amounts are treated as intervals, so give every policy, "
                    + "claim or not."
            )
            .WithExample(
                """
                {"model": "home", "datasetId": "demo",
                 "perils": ["flood", "subsidence", "storm", "escape_of_water", "fire", "theft"],
                 "exposure": "exposure", "dataVintage": "2026-Q3"}
                """
            )
            .WithExample(
                """
                {"model": "home-residual", "datasetId": "demo", "perils": ["flood", "subsidence"],
                 "exposure": "exposure",
                 "predictions": {"flood": {"claimProbability": "p_flood",
                   "meanSeverity": "m_flood"},
                  "subsidence": {"claimProbability": "p_subsidence",
                   "meanSeverity": "m_subsidence"}}}
                """,
                "with predictions"
            )
            .WithExample(
                """
                {"model": "weather-years", "datasetId": "demo-years", "perils": ["flood", "storm"],
                 "year": "year", "region": "region"}
                """,
                "for use with shocks"
            )
            .Produces<VersionResponse>(StatusCodes.Status201Created)
            .WithJobs();
        fits.MapPost("/fits/copula", FitCopulaAsync)
            .WithName("FitCopula")
            .WithSummary("Compare copula families on two columns, and optionally store the best")
            .WithDescription(
                "Tau inversion and the test of fit are refused when one value, such as 0, fills "
                    + "over a fifth of a column. As text/html, the answer is a report."
            )
            .WithExample(
                """
                {"datasetId": "demo", "columns": ["flood", "subsidence"], "rotations": [0, 180],
                 "model": "ground"}
                """
            )
            .WithExample(
                """
                {"datasetId": "demo", "columns": ["flood", "subsidence"], "rows": "both-positive",
                 "method": "tau",
                 "families": ["gaussian", "clayton", "gumbel", "power-divergence"],
                 "rotations": [0, 180], "replicates": 200, "seed": 1}
                """,
                "with a test of fit"
            )
            .Produces<CopulaFitResponse>()
            .WithHtml()
            .WithJobs();
        fits.MapPost("/models/{name}/versions/{ref}/score", ScoreAsync)
            .WithName("ScoreVersion")
            .WithSummary("Score a version's vine on a dataset")
            .WithDescription(
                "The data are ranked afresh, so the score depends on the vine alone and not on its "
                    + "marginals. A peril with a count or terms is ranked by a marginal that is "
                    + "fitted to these data."
            )
            .WithExample("""{"datasetId": "demo", "exposure": "exposure"}""")
            .Produces<ScoreResponse>()
            .WithJobs();
    }

    private static Task<IResult> FitVineAsync(
        VineFitRequest request,
        FitVine fit,
        OperationCall call
    ) => call.AnswerAsync(fit, request);

    private static Task<IResult> FitCopulaAsync(
        CopulaFitRequest request,
        FitCopula fit,
        OperationCall call
    ) => call.AnswerAsync(fit, request);

    private static Task<IResult> ScoreAsync(
        string name,
        string @ref,
        ScoreRequest request,
        ScoreVersion score,
        OperationCall call
    ) => call.AnswerAsync(score, name, @ref, request);
}
