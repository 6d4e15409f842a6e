using CopulaService.Api.Platform.Pages;
using CopulaService.Domain.Simulations;
using static CopulaService.Api.Platform.Pages.Wording;

namespace CopulaService.Api.Features.Simulations;

/// <summary>A simulation's result as a page.</summary>
internal static class SimulationReport
{
    public static HtmlPage Of(
        SimulationRequest request,
        SimulationResponse result,
        SimulationPlan plan,
        SimulationTable table
    ) =>
        new(
            "Simulation",
            $"{result.Simulations:N0} simulations, seed {result.Seed}",
            [
                StepsSection.Of(request, result),
                WarningSection.Of(result.Warnings),
                Results(result),
                .. ExceedanceSections.Of(result, plan, table),
                DependenceSection.Of(request, result, name =>
                    table.Values(plan.Find(name, "steps")).ToArray()
                ),
                .. Allocation(request, result),
            ]
        );

    private static Section Results(SimulationResponse result) =>
        new(
            "Results",
            new Table(
                1,
                ["Variable", "Mean", "Standard error", "Standard deviation"],
                [
                    .. result.Variables.Select(variable =>
                        new[]
                        {
                            variable.Key,
                            Number(variable.Value.Mean),
                            Number(variable.Value.StandardError),
                            Number(variable.Value.StandardDeviation),
                        }
                    ),
                ]
            ),
            new Table(
                1,
                ["Variable", "Level", "Value at risk", "95% interval", "Tail value at risk"],
                [
                    .. result.Variables.SelectMany(variable =>
                        variable.Value.Levels.Select(
                            (at, i) =>
                                new[]
                                {
                                    i == 0 ? variable.Key : null,
                                    Level(at.Level),
                                    Number(at.Var),
                                    string.Join(" to ", at.VarInterval.Select(end => Number(end))),
                                    Number(at.Tvar),
                                }
                        )
                    ),
                ]
            )
        );

    private static Section[] Allocation(SimulationRequest request, SimulationResponse result) =>
        result.Allocation is not { } parts
            ? []
            :
            [
                new(
                    $"Allocation of {request.Allocate!.Total}",
                    new Table(
                        1,
                        ["Variable", "Level", "Mean", "Mean in the total's tail"],
                        [
                            .. parts.Select(part =>
                                new[]
                                {
                                    part.Variable,
                                    Level(part.Level),
                                    Number(part.Mean),
                                    Number(part.Tvar),
                                }
                            ),
                        ]
                    )
                ),
            ];

    public static string OnlyLast(int most, SimulationResponse result) =>
        result.Variables.Count > most
            ? $" Only the last {most} of {result.Variables.Count} variables are shown."
            : "";
}
