using CopulaService.Api.Hosting;
using CopulaService.Api.Http;
using CopulaService.Api.Swagger;
using CopulaService.Domain;
using CopulaService.Domain.Copulas;
using CopulaService.Domain.Registry;

namespace CopulaService.Api.Copulas;

internal static class CopulaRoutes
{
    public static void MapCopulas(this IEndpointRouteBuilder routes)
    {
        var copulas = routes.MapGroup("/v1/copulas").WithTags("Copulas");
        copulas.MapGet("/families", ListFamilies).WithSummary("List the copula families, their parameters and when to choose each");
        copulas.MapPost("/evaluate", EvaluateAsync)
            .WithSummary("Evaluate a copula at points, and give its tau, rho and tails")
            .WithExample("""{"copula": {"family": "gumbel", "parameters": {"theta": 1.6}}, "points": [[0.3, 0.7], [0.99, 0.995]]}""");
        copulas.MapPost("/sample", SampleAsync)
            .WithSummary("Draw rows from a copula")
            .WithExample("""{"copula": {"family": "clayton", "rotation": 180, "parameters": {"theta": 2}}, "count": 10, "seed": 1}""")
            .WithCsv<CopulaSampleResponse>();
    }

    private static Page<FamilyDescription> ListFamilies([AsParameters] PageQuery page)
    {
        var request = page.ToRequest();
        var families = CopulaCatalogue.All.Index().Where(family => family.Index >= request.AfterNumber()).ToList();
        return request.Cut(families, family => family.Index + 1).Select(family => FamilyDescription.Of(family.Item));
    }

    // Checking a large matrix is itself heavy work.
    private static Task<EvaluateResponse> EvaluateAsync(EvaluateRequest request, HeavyWork heavyWork, CancellationToken cancellation) =>
        heavyWork.RunAsync(
            work =>
            {
                var copula = ProblemException.Within("copula", request.Copula.ToCopula);
                return copula.Pair is { } pair
                    ? EvaluateResponse.Of(pair, request.Points)
                    : EvaluateResponse.Of(copula.Joint!, request.Points, work);
            },
            cancellation);

    private static async Task<IResult> SampleAsync(CopulaSampleRequest request, HttpContext http, HeavyWork heavyWork, Limits limits)
    {
        var table = await heavyWork.RunAsync(
            work =>
            {
                var copula = ProblemException.Within("copula", request.Copula.ToCopula);
                limits.RequireSample(request.Count, copula.Dimension);
                return copula.Draw(request.Count, request.Seed, work);
            },
            http.RequestAborted);
        return CsvTable.IsWanted(http.Request)
            ? new CsvTable(Enumerable.Range(1, table.ColumnCount).Select(column => $"u{column}"), table.Rows.Select(row => row.ToArray()))
            : TypedResults.Ok(new CopulaSampleResponse(request.Seed, [], table.Rows));
    }
}
