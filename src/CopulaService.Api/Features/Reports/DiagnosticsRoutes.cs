using CopulaService.Api.Kinds;
using CopulaService.Api.Platform.Jobs;
using CopulaService.Api.Platform.Swagger;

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
            .WithParameter(
                "confidence",
                "The level of the intervals, for a version with replicates. By default 0.9."
            )
            .Produces<Diagnostics>()
            .WithJobs();

    private static Task<IResult> GetAsync(
        string name,
        string @ref,
        double? confidence,
        DiagnoseVersion diagnose,
        OperationCall call
    ) => call.AnswerAsync(diagnose, name, @ref, new DiagnosticsQuery(confidence));
}
