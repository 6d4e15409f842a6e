using CopulaService.Api.Platform.Jobs;
using CopulaService.Api.Platform.Swagger;

namespace CopulaService.Api.Features.Simulations;

internal static class SimulationRoutes
{
    public static void MapSimulations(this IEndpointRouteBuilder routes) =>
        routes
            .MapPost("/v1/simulations", SimulateAsync)
            .WithName("Simulate")
            .WithTags("Simulations")
            .WithSummary(
                "Simulate lines of business, and impose copulas on them without changing their "
                    + "marginals"
            )
            .WithDescription(
                "As text/csv, the answer is the values of the variables, one row a simulation, or "
                    + "with `exceedance` an ORD exceedance table; as text/html, a report."
            )
            .WithExample(
                """
                {"simulations": 10000, "seed": 42, "levels": [0.995], "steps": [
                  {"variable": "motor",
                   "compound": {"frequency": {"family": "poisson", "parameters": {"mean": 30}},
                    "severity": {"family": "lognormal", "parameters": {"mu": 10, "sigma": 1.5}}},
                   "layers": [{"name": "xl", "attachment": 250000, "limit": 500000,
                    "premium": 100000, "unlimitedReinstatements": 1,
                    "aggregateDeductible": 100000, "aggregateLimit": 2000000, "share": 0.8}]},
                  {"variable": "cat",
                   "distribution": {"family": "lognormal", "parameters": {"mu": 14, "sigma": 1.2}}},
                  {"variable": "worst", "formula": "largest(motor)"},
                  {"apply": {"family": "gumbel", "parameters": {"theta": 2}},
                   "to": ["motor", "cat"]},
                  {"variable": "total", "formula": "motor + cat"}],
                 "allocate": {"total": "total", "to": ["motor", "cat"]},
                 "exceedance": {"variables": ["motor", "total"], "returnPeriods": [10, 200]}}
                """
            )
            .WithCsv<SimulationResponse>()
            .WithHtml()
            .WithJobs();

    private static Task<IResult> SimulateAsync(
        SimulationRequest request,
        Simulate simulate,
        OperationCall call
    ) => call.AnswerAsync(simulate, request);
}
