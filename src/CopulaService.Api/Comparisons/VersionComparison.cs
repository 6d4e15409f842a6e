using CopulaService.Api.Models;
using CopulaService.Domain;
using CopulaService.Infrastructure.Documents;

namespace CopulaService.Api.Comparisons;

/// <summary>What changed from one version to another. Fields of the other kind of model are null.</summary>
/// <param name="From">The version compared from.</param>
/// <param name="To">The version compared to.</param>
internal sealed record VersionComparison(ModelUsed From, ModelUsed To)
{
    /// <summary>The perils that only the second vine has.</summary>
    public IReadOnlyList<string>? PerilsAdded { get; init; }

    /// <summary>The perils that only the first vine has.</summary>
    public IReadOnlyList<string>? PerilsRemoved { get; init; }

    /// <summary>The dependent edges that differ.</summary>
    public EdgeChanges? Edges { get; init; }

    /// <summary>Each pair of perils that both vines have, the largest change in tau first.</summary>
    public IReadOnlyList<PairChange>? Pairs { get; init; }

    /// <summary>The marginal of each peril that both vines have one for.</summary>
    public IReadOnlyList<MarginalChange>? Marginals { get; init; }

    /// <summary>One policy priced by each vine with its own marginals.</summary>
    public QuoteChange? Quote { get; init; }

    /// <summary>A frequency-severity model's factor at a range of expected counts.</summary>
    public IReadOnlyList<FactorChange>? Factors { get; init; }

    /// <summary>Both versions scored on one dataset; null, with a warning, if there is none.</summary>
    public ScoreChange? Score { get; init; }

    /// <summary>What could not be compared, and why.</summary>
    public IReadOnlyList<Warning> Warnings { get; init; } = [];
}

/// <summary>A figure under each version. Null stands for no finite value.</summary>
/// <param name="From">Under the first.</param>
/// <param name="To">Under the second.</param>
internal sealed record Shift(double? From, double? To)
{
    /// <summary>to − from.</summary>
    public double? Change => To - From;
}

/// <summary>The dependent edges that differ. An independent edge counts as absent.</summary>
/// <param name="Added">Only in the second vine.</param>
/// <param name="Removed">Only in the first.</param>
/// <param name="Changed">In both, with another copula.</param>
internal sealed record EdgeChanges(IReadOnlyList<EdgeSpec> Added, IReadOnlyList<EdgeSpec> Removed, IReadOnlyList<EdgeChange> Changed);

/// <summary>One edge under each version.</summary>
/// <param name="From">In the first.</param>
/// <param name="To">In the second.</param>
/// <param name="KendallTau">Its copula's tau.</param>
internal sealed record EdgeChange(EdgeSpec From, EdgeSpec To, Shift KendallTau);

/// <summary>The dependence of two perils, as diagnostics measure it.</summary>
/// <param name="Perils">The two perils.</param>
/// <param name="KendallTau">Kendall's tau.</param>
/// <param name="UpperTail">P(both above their 0.99 quantiles)/0.01.</param>
/// <param name="LowerTail">P(both below their 0.01 quantiles)/0.01.</param>
internal sealed record PairChange(IReadOnlyList<string> Perils, Shift KendallTau, Shift UpperTail, Shift LowerTail);

/// <summary>One peril's marginal.</summary>
/// <param name="Peril">The peril.</param>
/// <param name="ClaimProbability">Its chance of a claim.</param>
/// <param name="MeanSeverity">Its mean loss, given a claim.</param>
internal sealed record MarginalChange(string Peril, Shift ClaimProbability, Shift MeanSeverity);

/// <summary>The standard quote.</summary>
/// <param name="Deductible">The policy's deductible.</param>
/// <param name="Limit">The policy's limit.</param>
/// <param name="ExpectedPayout">Its expected payout.</param>
/// <param name="LoadingFactor">Its loading for dependence.</param>
internal sealed record QuoteChange(double Deductible, double Limit, Shift ExpectedPayout, Shift LoadingFactor);

/// <summary>The factor at one expected count.</summary>
/// <param name="ExpectedCount">A policy's expected number of claims.</param>
/// <param name="Factor">Its factor.</param>
internal sealed record FactorChange(double ExpectedCount, Shift Factor);

/// <summary>Both versions on one dataset.</summary>
/// <param name="DatasetId">The dataset.</param>
/// <param name="Rows">The rows that were used.</param>
/// <param name="LogLikelihood">Higher is better.</param>
/// <param name="Bic">Lower is better.</param>
internal sealed record ScoreChange(string DatasetId, int Rows, Shift LogLikelihood, Shift Bic);
