using CopulaService.Api.Kinds;
using CopulaService.Api.Platform.Hosting;
using CopulaService.Api.Platform.Http;
using CopulaService.Api.Platform.Operations;
using CopulaService.Api.Platform.Pages;
using CopulaService.Domain;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Simulations;
using CopulaService.Domain.Statistics;

namespace CopulaService.Api.Features.Simulations;

/// <summary>
/// A simulation's result, in the one form that was asked for. The others are null.
/// </summary>
internal sealed record SimulationOutcome(
    SimulationResponse? Summary = null,
    CsvTable? Values = null,
    HtmlPage? Report = null
);

/// <summary>Simulates variables, and imposes copulas on them.</summary>
internal sealed class Simulate(PreparedModels models, Limits limits)
    : Operation<SimulationRequest, SimulationOutcome>
{
    public override string Name => "simulation";

    public override async Task<Plan<SimulationOutcome>> CheckAsync(
        SimulationRequest request,
        CheckContext check
    )
    {
        var levels = TailLevels.Read(request.Levels);
        var planner = new SimulationPlanner(check, models, limits);
        var simulation = await planner.PlanAsync(request);
        var asCsv = check.Wanted is { Csv: true, Html: false };
        var included =
            request is { IncludeValues: null, Exceedance: null } && asCsv
                ? [.. simulation.Variables]
                : Find(request.IncludeValues ?? [], "includeValues");
        (Variable, Variable[])? allocate = request.Allocate is { } spec
            ? (simulation.Find(spec.Total, "allocate.total"), Find(spec.To, "allocate.to"))
            : null;
        var exceedance = request.Exceedance is var (listed, returnPeriods)
            ? ProblemException.Within("exceedance", () =>
                new ExceedanceTable(simulation, listed, returnPeriods)
            )
            : null;

        var cost =
            planner.SourcesCost
            + new Cost(
                simulation.RoughSeconds,
                SerialSeconds: 3e-7 * included.Length * simulation.Simulations
            );
        return new(cost, async run =>
        {
            await planner.LoadAsync(run);
            return await run.ComputeAsync(Compute);
        });

        SimulationOutcome Compute(Work work)
        {
            var table = simulation.Run(request.Seed, work.Part(0, 0.8));
            var figures = exceedance?.Rows(table, work.Unreported);
            Warning[] ofFigures = [.. exceedance?.Warnings(table) ?? []];
            if (asCsv)
            {
                Warning[] warnings = [.. simulation.Warnings, .. table.Warnings, .. ofFigures];
                return new(
                    Values: exceedance is null
                        ? ValuesOf(table, included, warnings)
                        : OrdExceedanceFile.Of(exceedance.Variables, figures!, table, warnings)
                );
            }

            var result = SimulationResult.Of(
                simulation,
                table,
                levels,
                allocate,
                work.Part(0.8, 1)
            );
            var summary = new SimulationResponse(
                simulation.Simulations,
                request.Seed,
                planner.Couplings.Models,
                result.Variables,
                result.CouplingGroups,
                result.RankCorrelation,
                result.Allocation,
                [.. result.Warnings, .. ofFigures],
                included.ToDictionary(
                    variable => variable.Name,
                    variable => table.Values(variable).ToArray()
                ),
                planner.Couplings.Copulas is [_, ..] copulas ? copulas : null,
                figures
            );
            return check.Wanted.Html
                ? new(Report: SimulationReport.Of(request, summary, simulation, table))
                : new(summary);
        }

        Variable[] Find(IReadOnlyList<string> names, string field) =>
            [.. names.Select((name, i) => simulation.Find(name, $"{field}[{i}]")).Distinct()];
    }

    public override Answer Present(SimulationOutcome result, WantedFormats wanted) =>
        result.Report ?? result.Values ?? Answer.Json(result.Summary);

    private static CsvTable ValuesOf(SimulationTable table, Variable[] included, Warning[] warnings)
    {
        var rows = Enumerable
            .Range(0, table.Simulations)
            .Select(row => included.Select(variable => table.Values(variable)[row]));
        return new(included.Select(variable => variable.Name), rows)
        {
            Headers = [CsvTable.WarningCodes(warnings)],
        };
    }
}
