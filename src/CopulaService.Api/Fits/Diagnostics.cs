using System.Text.Json.Serialization;
using CopulaService.Api.Models;
using CopulaService.Domain;
using CopulaService.Domain.Distributions;
using CopulaService.Domain.FrequencySeverity;
using CopulaService.Domain.Pricing;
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

    /// <summary>P(both claim)/(p·q), which is 1 for independent perils. Null on the diagonal, and for a peril with no marginal.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double?[][]? JointClaimRatio { get; init; }

    /// <summary>P(both above their 0.99 quantiles)/0.01, which is 0.01 for independent perils.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double[][]? UpperTail { get; init; }

    /// <summary>The model that is priced beside the data that it was fitted to. Left out if the version stored none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<ModelCheck>? Checks { get; init; }

    /// <summary>Kendall's tau of the vine, not of the tied data. See extrapolated before relying on it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double[][]? KendallTau { get; init; }

    /// <summary>P(both below their 0.01 quantiles)/0.01. See extrapolated before relying on it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double[][]? LowerTail { get; init; }

    /// <summary>Marks each tau and lower tail that describes years with no loss, and so comes from the family alone.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Extrapolation? Extrapolated { get; init; }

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
/// <param name="LogLikelihood">
/// What it gains over independence on its own perils; null for an imported model, or if a row was impossible.
/// </param>
/// <param name="Extrapolated">Which of kendallTau and lowerTail describe years with no loss, and so come from the family alone.</param>
internal sealed record EdgeDiagnostics(
    int Tree,
    IReadOnlyList<string> Perils,
    IReadOnlyList<string> Given,
    CopulaSpec Copula,
    double KendallTau,
    double LowerTail,
    double UpperTail,
    double? LogLikelihood,
    EdgeExtrapolation Extrapolated);

/// <summary>Which of an edge's measures the losses cannot show.</summary>
/// <param name="KendallTau">True if either peril has no claim in over a fifth of its years.</param>
/// <param name="LowerTail">True if either peril has no claim in all of its best 1% of years.</param>
internal sealed record EdgeExtrapolation(bool KendallTau, bool LowerTail);

/// <summary>The factor at one expected count.</summary>
/// <param name="ExpectedCount">A policy's expected number of claims.</param>
/// <param name="Factor">Its factor.</param>
internal sealed record FactorPoint(double ExpectedCount, double Factor)
{
    private static readonly double[] Counts = [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2];

    public static List<FactorPoint> CurveOf(FrequencySeverityModel model) =>
        [.. Counts.Where(model.ExpectedCounts.Contains).Select(count => new FactorPoint(count, model.Factor(count)))];
}
