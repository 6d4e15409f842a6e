using System.Text.Json.Serialization;
using CopulaService.Api.Models;
using CopulaService.Domain;
using CopulaService.Domain.Distributions;
using CopulaService.Domain.FrequencySeverity;
using CopulaService.Infrastructure.Documents;

namespace CopulaService.Api.Fits;

/// <summary>What a version implies, and how it fitted. Fields of the other kind of model are left out.</summary>
/// <param name="Model">The version described.</param>
/// <param name="Kind">vine or frequency-severity.</param>
/// <param name="Warnings">The version's warnings.</param>
internal sealed record Diagnostics(ModelUsed Model, string Kind, IReadOnlyList<Warning> Warnings)
{
    /// <summary>A vine's perils: the rows and columns of each matrix.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Perils { get; init; }

    /// <summary>Kendall's tau of the vine, not of the tied data.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double[][]? KendallTau { get; init; }

    /// <summary>P(both above their 0.99 quantiles)/0.01, which is 0.01 for independent perils.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double[][]? UpperTail { get; init; }

    /// <summary>P(both below their 0.01 quantiles)/0.01.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double[][]? LowerTail { get; init; }

    /// <summary>The vine's edges, tree by tree.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<EdgeDiagnostics>? Edges { get; init; }

    /// <summary>How each peril's severity was chosen, for a fitted vine.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, MarginalEvidence>? Marginals { get; init; }

    /// <summary>A frequency-severity model's factor over a range of expected counts.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<FactorPoint>? FactorCurve { get; init; }

    /// <summary>Actual against expected severity, for a fitted frequency-severity model.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<CountGroup>? ByClaimCount { get; init; }

    /// <summary>The factor by risk, for a fitted frequency-severity model.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<RiskDecile>? ByRiskDecile { get; init; }
}

/// <summary>One edge of a vine, with the measures of its own copula.</summary>
/// <param name="Tree">1 for an edge that is conditioned on nothing.</param>
/// <param name="Perils">The two perils.</param>
/// <param name="Given">The perils that they are conditioned on.</param>
/// <param name="Copula">Their copula.</param>
/// <param name="KendallTau">The copula's Kendall's tau.</param>
/// <param name="LowerTail">The limiting coefficient of small values together.</param>
/// <param name="UpperTail">The limiting coefficient of large values together.</param>
/// <param name="LogLikelihood">Its share of the fit's log-likelihood; null for an imported model, or if a row was impossible.</param>
internal sealed record EdgeDiagnostics(
    int Tree,
    IReadOnlyList<string> Perils,
    IReadOnlyList<string> Given,
    CopulaSpec Copula,
    double KendallTau,
    double LowerTail,
    double UpperTail,
    double? LogLikelihood);

/// <summary>The factor at one expected count.</summary>
/// <param name="ExpectedCount">A policy's expected number of claims.</param>
/// <param name="Factor">Its factor.</param>
internal sealed record FactorPoint(double ExpectedCount, double Factor)
{
    private static readonly double[] Counts = [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2];

    public static List<FactorPoint> CurveOf(FrequencySeverityModel model) =>
        [.. Counts.Where(model.ExpectedCounts.Contains).Select(count => new FactorPoint(count, model.Factor(count)))];
}
