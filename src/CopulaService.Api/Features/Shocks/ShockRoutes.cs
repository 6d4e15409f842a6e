using CopulaService.Api.Platform.Jobs;
using CopulaService.Api.Platform.Swagger;
using CopulaService.Api.Platform.Versions;

namespace CopulaService.Api.Features.Shocks;

internal static class ShockRoutes
{
    public static void MapShocks(this IEndpointRouteBuilder routes) =>
        routes
            .MapPost("/v1/fits/shocks", FitAsync)
            .WithName("FitShocks")
            .WithTags("Fitting")
            .WithSummary("Estimate good and bad years from a book, and store them as a version")
            .WithDescription(
                "Fit the vine with the same year and region, so that nothing is counted twice. "
                    + "Then name this version as shockModel in that vine's aggregate."
            )
            .WithExample(
                """
                {"model": "home-shocks", "datasetId": "demo-years", "year": "year",
                 "region": "region",
                 "perils": ["flood", "subsidence", "storm", "escape_of_water", "fire", "theft"]}
                """
            )
            .Produces<VersionResponse>(StatusCodes.Status201Created)
            .WithJobs();

    private static Task<IResult> FitAsync(
        ShockFitRequest request,
        FitShocks fit,
        OperationCall call
    ) => call.AnswerAsync(fit, request);
}
