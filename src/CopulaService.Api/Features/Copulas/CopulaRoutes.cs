using CopulaService.Api.Platform.Http;
using CopulaService.Api.Platform.Jobs;
using CopulaService.Api.Platform.Swagger;
using CopulaService.Domain.Copulas;
using CopulaService.Domain.Registry;

namespace CopulaService.Api.Features.Copulas;

internal static class CopulaRoutes
{
    public static void MapCopulas(this IEndpointRouteBuilder routes)
    {
        var copulas = routes.MapGroup("/v1/copulas").WithTags("Copulas");
        copulas
            .MapGet("/families", ListFamilies)
            .WithName("ListCopulaFamilies")
            .WithSummary("List the copula families, their parameters and when to choose each");
        copulas
            .MapPost("/evaluate", EvaluateAsync)
            .WithName("EvaluateCopula")
            .WithSummary("Evaluate a copula at points, and give its tau, rho and tails")
            .WithExample(
                """
                {"copula": {"family": "gumbel", "parameters": {"theta": 1.6}},
                 "points": [[0.3, 0.7], [0.99, 0.995]]}
                """
            )
            .Produces<EvaluateResponse>()
            .WithJobs();
        copulas
            .MapPost("/sample", SampleAsync)
            .WithName("SampleCopula")
            .WithSummary("Draw rows from a copula")
            .WithExample(
                """
                {"copula": {"family": "clayton", "rotation": 180, "parameters": {"theta": 2}},
                 "count": 10, "seed": 1}
                """
            )
            .WithCsv<CopulaSampleResponse>()
            .WithJobs();
    }

    private static Page<FamilyDescription> ListFamilies([AsParameters] PageQuery page)
    {
        var request = page.ToRequest();
        var families = CopulaCatalogue
            .All.Index()
            .Where(family => family.Index >= request.AfterNumber())
            .ToList();
        return request
            .Cut(families, family => family.Index + 1)
            .Select(family => FamilyDescription.Of(family.Item));
    }

    private static Task<IResult> EvaluateAsync(
        EvaluateRequest request,
        EvaluateCopula evaluate,
        OperationCall call
    ) => call.AnswerAsync(evaluate, request);

    private static Task<IResult> SampleAsync(
        CopulaSampleRequest request,
        SampleCopula sample,
        OperationCall call
    ) => call.AnswerAsync(sample, request);
}
