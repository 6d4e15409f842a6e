using CopulaService.Api.Platform.Jobs;
using CopulaService.Api.Platform.Swagger;
using CopulaService.Api.Platform.Versions;
using CopulaService.Domain.FrequencySeverity;

namespace CopulaService.Api.Features.FrequencySeverity;

internal static class FrequencySeverityRoutes
{
    private const string DemoBook = """
        "datasetId": "demo-motor", "frequency": {"family": "poisson"},
        "severity": {"family": "gamma"},
        "columns": {"claimCount": "claims", "averageSeverity": "severity",
                    "expectedCount": "expected_count", "expectedSeverity": "expected_severity"}
        """;

    public static void MapFrequencySeverity(this IEndpointRouteBuilder routes)
    {
        var fits = routes.MapGroup("/v1").WithTags("Fitting");
        fits.MapPost("/dependence-tests", TestAsync)
            .WithName("TestDependence")
            .WithSummary("Test whether a policy's severity depends on its number of claims")
            .WithDescription(
                "dependent follows meanSeverity and severityTrend. "
                    + "The rank tests reject under independence too, and are given only for "
                    + "comparison."
            )
            .WithExample($$"""{ {{DemoBook}} }""")
            .Produces<DependenceTest>()
            .WithJobs();
        fits.MapPost("/fits/frequency-severity", FitAsync)
            .WithName("FitFrequencySeverity")
            .WithSummary("Fit the dependence of severity on frequency, and store it as a version")
            .WithExample($$"""{"model": "motor", {{DemoBook}}, "method": "auto"}""")
            .Produces<VersionResponse>(StatusCodes.Status201Created)
            .WithJobs();
    }

    private static Task<IResult> TestAsync(
        DependenceTestRequest request,
        TestDependence test,
        OperationCall call
    ) => call.AnswerAsync(test, request);

    private static Task<IResult> FitAsync(
        FrequencySeverityFitRequest request,
        FitFrequencySeverity fit,
        OperationCall call
    ) => call.AnswerAsync(fit, request);
}
