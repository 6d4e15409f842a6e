using CopulaService.Api.Hosting;
using CopulaService.Api.Http;
using CopulaService.Api.Jobs;
using CopulaService.Api.Reports.Pages;
using CopulaService.Api.Swagger;
using CopulaService.Domain.Simulations;
using CopulaService.Domain.Statistics;

namespace CopulaService.Api.Simulations;

internal static class SimulationRoutes
{
    public static void MapSimulations(this IEndpointRouteBuilder routes) => routes
        .MapPost("/v1/simulations", SimulateAsync).WithName("Simulate")
        .WithTags("Simulations")
        .WithSummary("Simulate lines of business, and impose copulas on them without changing their marginals")
        .WithDescription("As text/csv, the answer is the values of the variables, one row a simulation; as text/html, a report.")
        .WithExample("""
            {"simulations": 10000, "seed": 42, "levels": [0.995], "steps": [
              {"variable": "motor", "compound": {"frequency": {"family": "poisson", "parameters": {"mean": 30}},
                                                 "severity": {"family": "lognormal", "parameters": {"mu": 10, "sigma": 1.5}}}},
              {"variable": "cat", "distribution": {"family": "lognormal", "parameters": {"mu": 14, "sigma": 1.2}}},
              {"variable": "worst", "formula": "largest(motor)"},
              {"apply": {"family": "gumbel", "parameters": {"theta": 2}}, "to": ["motor", "cat"]},
              {"variable": "total", "formula": "motor + cat"}],
             "allocate": {"total": "total", "to": ["motor", "cat"]}}
            """)
        .WithCsv<SimulationResponse>()
        .WithHtml()
        .WithJobs();

    private static async Task<IResult> SimulateAsync(
        SimulationRequest request, HttpContext http, SimulationPlanner planner, HeavyWork heavyWork)
    {
        var levels = TailLevels.Read(request.Levels);
        var (plan, models) = await planner.PlanAsync(request, http.RequestAborted);
        var asHtml = HtmlPage.IsWanted(http.Request);
        var asCsv = !asHtml && CsvTable.IsWanted(http.Request);
        var included = request.IncludeValues is null && asCsv ? [.. plan.Variables] : Find(request.IncludeValues ?? [], "includeValues");
        var allocate = request.Allocate is { } spec
            ? (plan.Find(spec.Total, "allocate.total"), Find(spec.To, "allocate.to"))
            : ((Variable, Variable[])?)null;
        heavyWork.RequireQuick(plan.RoughSeconds, serialSeconds: 3e-7 * included.Length * plan.Simulations);
        return await heavyWork.RunAsync<IResult>(
            work =>
            {
                var table = plan.Run(request.Seed, work.Part(0, 0.8));
                if (asCsv)
                {
                    var rows = Enumerable.Range(0, plan.Simulations)
                        .Select(row => included.Select(variable => table.Values(variable)[row]));
                    return new CsvTable(
                        included.Select(variable => variable.Name), rows)
                    { Headers = [CsvTable.WarningCodes(plan.Warnings)] };
                }

                var result = SimulationResult.Of(plan, table, levels, allocate, work.Part(0.8, 1));
                var response = new SimulationResponse(
                    plan.Simulations, request.Seed, models, result.Variables,
                    result.CouplingGroups, result.RankCorrelation, result.Allocation,
                    result.Warnings, included.ToDictionary(variable => variable.Name, variable => table.Values(variable).ToArray()));
                return asHtml
                    ? SimulationReport.Of(request, response, name => table.Values(plan.Find(name, "steps")).ToArray())
                    : TypedResults.Ok(response);
            },
            http.RequestAborted);

        Variable[] Find(IReadOnlyList<string> names, string field) =>
            [.. names.Select((name, i) => plan.Find(name, $"{field}[{i}]")).Distinct()];
    }
}
