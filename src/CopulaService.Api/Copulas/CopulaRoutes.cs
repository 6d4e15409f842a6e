using CopulaService.Api.Hosting;
using CopulaService.Api.Http;
using CopulaService.Api.Jobs;
using CopulaService.Api.Swagger;
using CopulaService.Domain;
using CopulaService.Domain.Copulas;
using CopulaService.Domain.Copulas.Joint;
using CopulaService.Domain.Registry;
using CopulaService.Infrastructure.Documents;

namespace CopulaService.Api.Copulas;

internal static class CopulaRoutes
{
    public static void MapCopulas(this IEndpointRouteBuilder routes)
    {
        var copulas = routes.MapGroup("/v1/copulas").WithTags("Copulas");
        copulas.MapGet("/families", ListFamilies).WithName("ListCopulaFamilies")
            .WithSummary("List the copula families, their parameters and when to choose each");
        copulas.MapPost("/evaluate", EvaluateAsync).WithName("EvaluateCopula")
            .WithSummary("Evaluate a copula at points, and give its tau, rho and tails")
            .WithExample("""{"copula": {"family": "gumbel", "parameters": {"theta": 1.6}}, "points": [[0.3, 0.7], [0.99, 0.995]]}""")
            .WithJobs();
        copulas.MapPost("/sample", SampleAsync).WithName("SampleCopula")
            .WithSummary("Draw rows from a copula")
            .WithExample("""{"copula": {"family": "clayton", "rotation": 180, "parameters": {"theta": 2}}, "count": 10, "seed": 1}""")
            .WithCsv<CopulaSampleResponse>()
            .WithJobs();
    }

    private static Page<FamilyDescription> ListFamilies([AsParameters] PageQuery page)
    {
        var request = page.ToRequest();
        var families = CopulaCatalogue.All.Index().Where(family => family.Index >= request.AfterNumber()).ToList();
        return request.Cut(families, family => family.Index + 1).Select(family => FamilyDescription.Of(family.Item));
    }

    // Checking a large matrix is itself heavy work.
    private static Task<AnyCopula> ReadAsync(CopulaSpec copula, HeavyWork heavyWork, CancellationToken cancellation) =>
        heavyWork.CheckAsync(() => ProblemException.Within("copula", copula.ToCopula), cancellation);

    private static async Task<EvaluateResponse> EvaluateAsync(EvaluateRequest request, HeavyWork heavyWork, CancellationToken cancellation)
    {
        var copula = await ReadAsync(request.Copula, heavyWork, cancellation);
        heavyWork.RequireQuick(request.Points.Count * copula.PointSeconds);
        return await heavyWork.RunAsync(
            work => copula.Pair is { } pair
                ? EvaluateResponse.Of(pair, request.Points)
                : EvaluateResponse.Of(copula.Joint!, request.Points, work),
            cancellation);
    }

    private static async Task<IResult> SampleAsync(CopulaSampleRequest request, HttpContext http, HeavyWork heavyWork, Limits limits)
    {
        var copula = await ReadAsync(request.Copula, heavyWork, http.RequestAborted);
        limits.RequireSample(request.Count, copula.Dimension);
        heavyWork.RequireQuick(request.Count * copula.DrawSeconds, Costs.Writing((double)request.Count * copula.Dimension));
        var table = await heavyWork.RunAsync(work => copula.Draw(request.Count, request.Seed, work), http.RequestAborted);
        return CsvTable.IsWanted(http.Request)
            ? new CsvTable(Enumerable.Range(1, table.ColumnCount).Select(column => $"u{column}"), table.Rows.Select(row => row.ToArray()))
            : TypedResults.Ok(new CopulaSampleResponse(request.Seed, [], table.Rows));
    }
}
