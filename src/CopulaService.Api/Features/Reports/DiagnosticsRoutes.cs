using CopulaService.Api.Kinds;
using CopulaService.Api.Platform.Jobs;
using CopulaService.Api.Platform.Operations;

namespace CopulaService.Api.Features.Reports;

internal static class DiagnosticsRoutes
{
    public static void MapDiagnostics(this IEndpointRouteBuilder routes) =>
        routes
            .MapGet("/v1/models/{name}/versions/{ref}/diagnostics", GetAsync)
            .WithName("GetDiagnostics")
            .WithTags("Registry")
            .WithSummary(
                "Show a vine's dependence, checks, edges and marginal fits, or a "
                    + "frequency-severity model's factors"
            )
            .Produces<Diagnostics>()
            .WithJobs();

    private static Task<IResult> GetAsync(
        string name,
        string @ref,
        DiagnoseVersion diagnose,
        OperationCall call
    ) => call.AnswerAsync(diagnose, name, @ref, new NoBody());
}
