using CopulaService.Domain;
using CopulaService.Domain.Simulations;

namespace CopulaService.Api.Features.Simulations;

/// <summary>Checks on how a request's steps are put together.</summary>
internal static class StepRules
{
    public static void RequireOneAction(SimulationStep step)
    {
        object?[] actions =
        [
            step.Distribution,
            step.Compound,
            step.PeriodLosses,
            step.Aggregate,
            step.Values,
            step.DatasetId,
            step.Formula,
            step.Apply,
            step.ApplyModel,
        ];
        var imposes = step.Apply is not null || step.ApplyModel is not null;
        if (
            actions.Count(action => action is not null) != 1
            || step.To is null == imposes
            || step.Variable is null != imposes
            || step.Column is null != step.DatasetId is null
            || (
                step.Layers is not null
                && step is not ({ Compound.Layers: null } or { PeriodLosses: not null })
            )
        )
        {
            throw ProblemException.Malformed(
                "invalid-step",
                null,
                "Give variable with one of distribution, compound or periodLosses (and their "
                    + "layers), aggregate, values, datasetId and column, or formula; "
                    + "or else give apply or applyModel, with to."
            );
        }
    }

    // A row of a table is usually one simulated year, but each column is a separate variable until
    // a formula links them. A copula that is imposed before then may break up the rows.
    public static IEnumerable<Warning> SplitDatasets(
        IReadOnlyList<SimulationStep> steps,
        SimulationPlan plan
    ) =>
        steps
            .Where(step => DatasetOf(step) is not null)
            .GroupBy(DatasetOf, step => plan.Find(step.Variable!, "variable"))
            .Where(columns =>
                columns
                    .Skip(1)
                    .Any(column =>
                        plan.Groups.StepThatLinked(columns.First(), column) is not { } link
                            ? steps.Any(step => step.To is not null)
                            : steps.Take(link + 1).Any(step => step.To is not null)
                    )
            )
            .Select(columns => new Warning(
                "dataset-rows-split",
                $"A copula may have reordered the columns of '{columns.Key}' apart. "
                    + "To keep its rows whole, link them by a formula first."
            ));

    public static IEnumerable<Warning> SharedSeeds(IReadOnlyList<SimulationStep> steps) =>
        from step in steps
        where step.Aggregate?.Seed is not null
        group step.Variable by step.Aggregate!.Seed into books
        where books.Count() > 1
        select new Warning(
            "same-seed",
            $"The books {string.Join(", ", books)} have the same seed, so they draw the "
                + "same numbers and are not independent. Leave their seeds out."
        );

    private static string? DatasetOf(SimulationStep step) =>
        step.DatasetId ?? step.PeriodLosses?.DatasetId;
}
