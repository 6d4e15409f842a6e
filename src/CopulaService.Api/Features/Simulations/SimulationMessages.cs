using CopulaService.Api.Platform.Versions;
using CopulaService.Domain;
using CopulaService.Domain.Models.Documents;
using CopulaService.Domain.Simulations;
using CopulaService.Domain.Statistics;

namespace CopulaService.Api.Features.Simulations;

/// <summary>Variables to simulate, derive and couple.</summary>
/// <param name="Steps">They run in order.</param>
/// <param name="Simulations">
/// The number of simulations: by default that of your own values, or else 10,000.
/// </param>
/// <param name="Levels">
/// The levels of the value at risk: by default 0.9, 0.95, 0.98, 0.99 and 0.995.
/// </param>
/// <param name="IncludeValues">
/// The variables whose every value is returned. As text/csv, all of them by default.
/// </param>
/// <param name="Allocate">A total whose tail value at risk is shared among variables.</param>
/// <param name="Seed">Picks the draws. The same seed gives the same result.</param>
internal sealed record SimulationRequest(
    IReadOnlyList<SimulationStep> Steps,
    int? Simulations = null,
    IReadOnlyList<double>? Levels = null,
    IReadOnlyList<string>? IncludeValues = null,
    AllocateSpec? Allocate = null,
    long Seed = 0
);

/// <summary>
/// Either a variable with one of distribution, compound, values, datasetId and formula; or apply or
/// applyModel, with to.
/// </summary>
/// <param name="Variable">The name that the step defines: letters, digits and underscores.</param>
/// <param name="Distribution">
/// Draws it from a distribution of amounts, or a poisson, negative-binomial or binomial count.
/// </param>
/// <param name="Compound">Draws it as the total of a number of events.</param>
/// <param name="Layers">Cover on each event of a compound variable.</param>
/// <param name="Values">Your own simulations, one for each.</param>
/// <param name="DatasetId">An uploaded table of your own simulations, one a row.</param>
/// <param name="Column">The column of that table.</param>
/// <param name="Formula">
/// Derives it from earlier variables, with + - * / ^, comparisons, min, max, if, exp, log, count
/// and largest.
/// </param>
/// <param name="Apply">A copula to impose.</param>
/// <param name="ApplyModel">
/// A vine of the registry to impose, its perils matched to the variables in order.
/// </param>
/// <param name="To">
/// The variables on which to impose it. Each takes its whole coupling group with it.
/// </param>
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
    IReadOnlyList<string>? To = null
);

/// <summary>A number of events, each with an independent amount.</summary>
/// <param name="Frequency">
/// poisson (mean), negative-binomial (mean, dispersion) or binomial (trials, probability).
/// </param>
/// <param name="Severity">The amount of one event.</param>
/// <param name="Layers">Cover on each event; the same as the step's own layers.</param>
internal sealed record CompoundSpec(
    DistributionSpec Frequency,
    DistributionSpec Severity,
    IReadOnlyList<EventLayer>? Layers = null
);

/// <summary>A total and its parts.</summary>
/// <param name="Total">The variable whose worst simulations make the tail.</param>
/// <param name="To">The variables to average over that tail.</param>
internal sealed record AllocateSpec(string Total, IReadOnlyList<string> To);

/// <summary>What the variables came to.</summary>
/// <param name="Simulations">The number of simulations.</param>
/// <param name="Seed">The seed that was given.</param>
/// <param name="Models">The versions that applyModel steps used, in order.</param>
/// <param name="Variables">Each variable's moments and risk measures, by name.</param>
/// <param name="CouplingGroups">The variables that move together.</param>
/// <param name="RankCorrelation">Spearman's rho for every pair.</param>
/// <param name="Allocation">Each part's share of the total's tail; null unless asked for.</param>
/// <param name="Warnings">What to know before relying on the figures.</param>
/// <param name="Values">Every value of the variables in includeValues, by name.</param>
internal sealed record SimulationResponse(
    int Simulations,
    long Seed,
    IReadOnlyList<ModelUsed> Models,
    IReadOnlyDictionary<string, LossSummary> Variables,
    IReadOnlyList<IReadOnlyList<string>> CouplingGroups,
    RankCorrelation RankCorrelation,
    IReadOnlyList<VariableAllocation>? Allocation,
    IReadOnlyList<Warning> Warnings,
    IReadOnlyDictionary<string, double[]> Values
);
