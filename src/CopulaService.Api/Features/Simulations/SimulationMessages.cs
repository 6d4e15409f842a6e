using System.Text.Json.Serialization;
using CopulaService.Api.Platform.Versions;
using CopulaService.Domain;
using CopulaService.Domain.Models.Documents;
using CopulaService.Domain.Simulations;
using CopulaService.Domain.Statistics;

namespace CopulaService.Api.Features.Simulations;

/// <summary>Variables to simulate, derive and couple.</summary>
/// <param name="Steps">The steps, which run in order.</param>
/// <param name="Simulations">
/// The number of simulations. By default it is the number of values or of periods that you supply,
/// or 10,000 if you supply none.
/// </param>
/// <param name="Levels">
/// The levels of the value at risk: by default 0.9, 0.95, 0.98, 0.99 and 0.995.
/// </param>
/// <param name="IncludeValues">
/// The variables whose every value is returned. As text/csv, all of them by default.
/// </param>
/// <param name="Allocate">A total whose tail value at risk is shared among variables.</param>
/// <param name="Seed">Picks the draws. The same seed gives the same result.</param>
/// <param name="Exceedance">
/// Asks for occurrence and aggregate exceedance tables. As text/csv, they are the answer.
/// </param>
internal sealed record SimulationRequest(
    IReadOnlyList<SimulationStep> Steps,
    int? Simulations = null,
    IReadOnlyList<double>? Levels = null,
    IReadOnlyList<string>? IncludeValues = null,
    AllocateSpec? Allocate = null,
    long Seed = 0,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        ExceedanceSpec? Exceedance = null
);

/// <summary>The exceedance tables to give.</summary>
/// <param name="Variables">
/// The variables. In an ORD file, each one's SummaryId is its place in this list, from 1.
/// </param>
/// <param name="ReturnPeriods">The return periods in years, each above 1.</param>
internal sealed record ExceedanceSpec(
    IReadOnlyList<string> Variables,
    IReadOnlyList<double> ReturnPeriods
);

/// <summary>
/// One step. To define a variable, give `variable` and one of `distribution`, `compound`,
/// `periodLosses`, `aggregate`, `values`, `datasetId` or `formula`. To impose a copula, give
/// `apply` or `applyModel`, and `to`.
/// </summary>
/// <param name="Variable">The name that the step defines: letters, digits and underscores.</param>
/// <param name="Distribution">
/// Draws it from a distribution of amounts, or a poisson, negative-binomial or binomial count.
/// </param>
/// <param name="Compound">Draws it as the total of a number of events.</param>
/// <param name="Layers">Layers of reinsurance on each event of compound or periodLosses.</param>
/// <param name="Values">Your own values, one for each simulation.</param>
/// <param name="DatasetId">
/// An uploaded table of your own values, with one row for each simulation.
/// </param>
/// <param name="Column">The column of that table.</param>
/// <param name="Formula">
/// Derives it from earlier variables, with + - * / ^, comparisons, min, max, if, exp, log, count
/// and largest.
/// </param>
/// <param name="Apply">A copula to impose.</param>
/// <param name="ApplyModel">
/// A stored vine to impose. Its perils are matched to the variables in order.
/// </param>
/// <param name="To">
/// The variables on which to impose the copula. Reordering a variable also reorders its coupling
/// group: the variables that earlier steps linked to it.
/// </param>
/// <param name="PeriodLosses">Takes it, with its events, from a catastrophe model's table.</param>
/// <param name="Aggregate">Draws it as the annual payout of a book of policies.</param>
internal sealed record SimulationStep(
    string? Variable = null,
    DistributionSpec? Distribution = null,
    CompoundSpec? Compound = null,
    IReadOnlyList<EventLayer>? Layers = null,
    double[]? Values = null,
    string? DatasetId = null,
    string? Column = null,
    string? Formula = null,
    CopulaSpec? Apply = null,
    ModelSpec? ApplyModel = null,
    IReadOnlyList<string>? To = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        PeriodLossSpec? PeriodLosses = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        BookSpec? Aggregate = null
);

/// <summary>A number of events, each with an independent amount.</summary>
/// <param name="Frequency">
/// poisson (mean), negative-binomial (mean, dispersion) or binomial (trials, probability).
/// </param>
/// <param name="Severity">The amount of one event.</param>
/// <param name="Layers">
/// Layers of reinsurance on each event. Give them either here or on the step.
/// </param>
internal sealed record CompoundSpec(
    DistributionSpec Frequency,
    DistributionSpec Severity,
    IReadOnlyList<EventLayer>? Layers = null
);

/// <summary>A total and its parts.</summary>
/// <param name="Total">The variable whose worst simulations make the tail.</param>
/// <param name="To">The variables to average over that tail.</param>
internal sealed record AllocateSpec(string Total, IReadOnlyList<string> To);

/// <summary>The results of a simulation.</summary>
/// <param name="Simulations">The number of simulations.</param>
/// <param name="Seed">The seed that was given.</param>
/// <param name="Models">The versions that the steps used, in order.</param>
/// <param name="Variables">Each variable's moments and risk measures, by name.</param>
/// <param name="CouplingGroups">The variables that move together.</param>
/// <param name="RankCorrelation">Spearman's rho for every pair.</param>
/// <param name="Allocation">Each part's share of the total's tail; null unless asked for.</param>
/// <param name="Warnings">What to know before relying on the figures.</param>
/// <param name="Values">Every value of the variables in includeValues, by name.</param>
/// <param name="Copulas">
/// Each copula that had a parameter solved for or repaired. Left out if none did.
/// </param>
/// <param name="Exceedance">
/// A row for each variable and return period that was asked for. Left out if none was.
/// </param>
internal sealed record SimulationResponse(
    int Simulations,
    long Seed,
    IReadOnlyList<ModelUsed> Models,
    IReadOnlyDictionary<string, LossSummary> Variables,
    IReadOnlyList<IReadOnlyList<string>> CouplingGroups,
    RankCorrelation RankCorrelation,
    IReadOnlyList<VariableAllocation>? Allocation,
    IReadOnlyList<Warning> Warnings,
    IReadOnlyDictionary<string, double[]> Values,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        IReadOnlyList<CopulaUsed>? Copulas = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        IReadOnlyList<ExceedanceRow>? Exceedance = null
);

/// <summary>The copula that a step imposed.</summary>
/// <param name="Step">The step's position in steps, from 0.</param>
/// <param name="Copula">The copula in its family's own parameters.</param>
internal sealed record CopulaUsed(int Step, CopulaSpec Copula);
