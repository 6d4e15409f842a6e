using CopulaService.Api.Kinds;
using CopulaService.Api.Platform.Hosting;
using CopulaService.Api.Platform.Operations;
using CopulaService.Domain;
using CopulaService.Domain.Simulations;
using CopulaService.Infrastructure.Datasets;

namespace CopulaService.Api.Features.Simulations;

/// <summary>
/// Turns a request's steps into a plan, finding the datasets and models that they name.
/// </summary>
internal sealed class SimulationPlanner(CheckContext check, PreparedModels models, Limits limits)
{
    private const int DefaultSimulations = 10_000;

    private readonly Dictionary<int, PeriodLossSource> _tablesByStep = [];
    private readonly List<Func<RunContext, Task>> _loads = [];

    /// <summary>The cost of the steps that take their values from outside the plan.</summary>
    public Cost SourcesCost { get; private set; }

    public CopulaPlanner Couplings { get; } = new(check, models);

    public async Task<SimulationPlan> PlanAsync(SimulationRequest request)
    {
        Limits.Require(
            request.Steps.Count,
            "steps",
            "steps",
            limits.Variables,
            nameof(limits.Variables)
        );
        foreach (var (i, step) in request.Steps.Index())
        {
            if (step.PeriodLosses is { } spec)
            {
                await ProblemException.WithinAsync($"steps[{i}].periodLosses", async () =>
                    _tablesByStep[i] = new(
                        spec,
                        await check.DatasetAsync(spec.DatasetId, "datasetId"),
                        limits
                    )
                );
            }
        }

        var plan = new SimulationPlan(
            request.Simulations
                ?? await CountOwnValuesAsync(request.Steps)
                ?? request.Steps.Max(step => step.Aggregate?.Scenarios)
                ?? CountYears()
                ?? DefaultSimulations
        );
        limits.RequireScenarios(plan.Simulations, "simulations");

        foreach (var (i, step) in request.Steps.Index())
        {
            await ProblemException.WithinAsync($"steps[{i}]", () => AddAsync(plan, step, i));
            Limits.Require(
                plan.Variables.Count,
                "steps",
                "variables",
                limits.Variables,
                nameof(limits.Variables)
            );
            Limits.Require(
                (double)plan.Columns * plan.Simulations,
                "simulations",
                "values",
                limits.SampleValues,
                nameof(limits.SampleValues)
            );
        }

        Limits.Require(
            Math.Max(plan.Events, 1),
            "simulations",
            "events",
            limits.Events,
            nameof(limits.Events)
        );
        plan.Warnings.AddRange([
            .. StepRules.SplitDatasets(request.Steps, plan),
            .. StepRules.SharedSeeds(request.Steps),
        ]);
        return plan;
    }

    /// <summary>Reads the datasets' rows, which the plan needs before it runs.</summary>
    public async Task LoadAsync(RunContext run)
    {
        foreach (var load in _loads)
        {
            await load(run);
        }
    }

    private static void AddCompound(
        SimulationPlan plan,
        string name,
        CompoundSpec compound,
        IReadOnlyList<EventLayer>? layers
    ) =>
        plan.AddCompound(
            name,
            compound.Frequency.ToCounts("compound.frequency"),
            compound.Severity.ToDistribution("compound.severity"),
            layers ?? compound.Layers ?? [],
            layers is null ? "compound.layers" : "layers"
        );

    private async Task<int?> CountOwnValuesAsync(IReadOnlyList<SimulationStep> steps) =>
        steps
            .Index()
            .FirstOrDefault(step =>
                step.Item.Values is not null || step.Item.DatasetId is not null
            ) switch
        {
            { Item.Values: { } values } => values.Length,
            { Item.DatasetId: { } id, Index: var i } => (
                await check.DatasetAsync(id, $"steps[{i}].datasetId")
            ).Rows,
            _ => null,
        };

    // Enough for every table, in whole runs through the longest one whose weights are equal.
    private int? CountYears()
    {
        var tables = _tablesByStep.Values;
        var run = tables.Max(table => table.IsWeighted ? null : (int?)table.Years) ?? 1;
        return (tables.Max(table => (int?)table.WantedSimulations) + run - 1) / run * run;
    }

    private async Task AddAsync(SimulationPlan plan, SimulationStep step, int index)
    {
        StepRules.RequireOneAction(step);
        switch (step)
        {
            case { Distribution.IsCount: true }:
                plan.AddCounts(step.Variable!, step.Distribution.ToCounts("distribution"));
                break;
            case { Distribution: { } distribution }:
                plan.AddAmounts(step.Variable!, distribution.ToDistribution("distribution"));
                break;
            case { Compound: { } compound }:
                AddCompound(plan, step.Variable!, compound, step.Layers);
                break;
            case { Values: { } values }:
                plan.AddValues(step.Variable!, values.Length, () => values, "values");
                break;
            case { PeriodLosses: not null }:
                AddPeriodLosses(plan, step, index);
                break;
            case { Aggregate: { } book }:
                await AddBookAsync(plan, step.Variable!, book, index);
                break;
            case { DatasetId: { } id }:
                AddColumn(plan, step, index, await check.DatasetAsync(id, "datasetId"));
                break;
            case { Formula: { } formula }:
                plan.AddFormula(step.Variable!, formula);
                break;
            case { Apply: { } spec }:
                await Couplings.AddAsync(plan, step, spec, index);
                break;
            default:
                await Couplings.AddAsync(plan, step, step.ApplyModel!);
                break;
        }
    }

    private async Task AddBookAsync(SimulationPlan plan, string name, BookSpec spec, int index)
    {
        var source = await ProblemException.WithinAsync("aggregate", () =>
            BookSource.CheckAsync(spec, plan.Simulations, models, limits, check)
        );
        plan.AddBook(
            name,
            source.Sized,
            Later($"steps[{index}].aggregate", source.LoadAsync),
            spec.Layers ?? [],
            spec.Seed
        );
        Couplings.Models.AddRange(source.Models);
        SourcesCost += new Cost(source.Sized.EstimateSeconds());
    }

    private void AddColumn(SimulationPlan plan, SimulationStep step, int index, StoredTable table)
    {
        table.RequireColumn(step.Column, "column");
        var values = Later(run =>
            new RowSelection(table, null, null, run.Cancellation).BoundedAsync(
                step.Column!,
                $"steps[{index}].column",
                Bounds.Finite
            )
        );
        plan.AddValues(step.Variable!, table.Rows, values, "column");
    }

    private void AddPeriodLosses(SimulationPlan plan, SimulationStep step, int index)
    {
        var (source, name, layers) = (_tablesByStep[index], step.Variable!, step.Layers ?? []);
        source.RequireWholeRuns(plan.Simulations);
        var table = Later($"steps[{index}].periodLosses", run =>
            new PeriodLossReader(source, run.Cancellation).ReadAsync()
        );
        plan.AddPeriodLosses(name, table, layers);
        plan.Warnings.AddRange([.. source.Warnings(name).Except(plan.Warnings)]);
        SourcesCost += source.CostWith(layers.Count);
    }

    private Func<T> Later<T>(string field, Func<RunContext, Task<T>> read) =>
        Later(run => ProblemException.WithinAsync(field, () => read(run)));

    /// <summary>Puts off reading until <see cref="LoadAsync"/>, and gives what it read.</summary>
    private Func<T> Later<T>(Func<RunContext, Task<T>> read)
    {
        T? value = default;
        _loads.Add(async run => value = await read(run));
        return () => value!;
    }
}
