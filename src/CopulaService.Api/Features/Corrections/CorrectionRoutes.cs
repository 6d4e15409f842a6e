using CopulaService.Api.Platform.Jobs;
using CopulaService.Api.Platform.Swagger;

namespace CopulaService.Api.Features.Corrections;

internal static class CorrectionRoutes
{
    public static void MapCorrections(this IEndpointRouteBuilder routes) =>
        routes
            .MapPost("/v1/models/{name}/versions/{ref}/corrections", CorrectAsync)
            .WithName("CorrectPremiums")
            .WithTags("Pricing")
            .WithSummary(
                "Correct each policy's premium for the dependence of severity on frequency"
            )
            .WithParameter("name", "The name of a frequency-severity model.", "motor")
            .WithExample(
                """
                {"policies": [{"expectedCount": 0.07, "expectedSeverity": 2000},
                  {"expectedCount": 0.4, "expectedSeverity": 2600}]}
                """,
                "list"
            )
            .WithExample(
                """
                {"datasetId": "demo-motor-quotes",
                 "columns": {"expectedCount": "expected_count",
                  "expectedSeverity": "expected_severity"}}
                """,
                "dataset"
            )
            .WithCsv<CorrectionsResponse>()
            .WithJobs();

    private static Task<IResult> CorrectAsync(
        string name,
        string @ref,
        CorrectionsRequest request,
        CorrectPremiums correct,
        OperationCall call
    ) => call.AnswerAsync(correct, name, @ref, request);
}
