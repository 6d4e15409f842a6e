using CopulaService.Api.Http;
using CopulaService.Api.Jobs;
using CopulaService.Api.Models;
using CopulaService.Api.Monitoring;
using CopulaService.Api.Swagger;
using CopulaService.Domain.FrequencySeverity;
using CopulaService.Domain.Registry;
using Microsoft.AspNetCore.Http.HttpResults;

namespace CopulaService.Api.FrequencySeverity;

internal static class FrequencySeverityRoutes
{
    private const string DemoBook = """
        "datasetId": "demo-motor", "frequency": {"family": "poisson"}, "severity": {"family": "gamma"},
        "columns": {"claimCount": "claims", "averageSeverity": "severity",
                    "expectedCount": "expected_count", "expectedSeverity": "expected_severity"}
        """;

    public static void MapFrequencySeverity(this IEndpointRouteBuilder routes)
    {
        var fits = routes.MapGroup("/v1").WithTags("Fitting");
        fits.MapPost("/dependence-tests", TestAsync).WithName("TestDependence")
            .WithSummary("Test whether a policy's severity depends on its number of claims")
            .WithDescription(
                "dependent follows meanSeverity and severityTrend. "
                + "The rank tests reject under independence too, and are given only for comparison.")
            .WithExample($$"""{ {{DemoBook}} }""")
            .WithJobs();
        fits.MapPost("/fits/frequency-severity", FitAsync).WithName("FitFrequencySeverity")
            .WithSummary("Fit the dependence of severity on frequency, and store it as a version")
            .WithExample($$"""{"model": "motor", {{DemoBook}}, "method": "auto"}""")
            .WithJobs()
            .Timed(telemetry => telemetry.Fits, "fit-frequency-severity");
    }

    private static Task<DependenceTest> TestAsync(
        DependenceTestRequest request, FrequencySeverityFits fits, CancellationToken cancellation) =>
        fits.TestAsync(request, cancellation);

    private static Task<Created<VersionResponse>> FitAsync(
        FrequencySeverityFitRequest request, Caller caller, FrequencySeverityFits fits,
        IModelRegistry registry, CancellationToken cancellation) =>
        registry.CreateVersionAsync(caller.Requesting(request), () => fits.FitAsync(request, cancellation), cancellation);
}
