using System.Text.Json.Serialization;
using CopulaService.Api.Kinds.Vines;
using CopulaService.Api.Platform.Versions;
using CopulaService.Domain;
using CopulaService.Domain.Models.Documents;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Uncertainty;

namespace CopulaService.Api.Features.Pricing;

/// <summary>One policy to price.</summary>
/// <param name="Marginals">
/// This policy's own predictions, by peril. What is left out comes from the model.
/// </param>
/// <param name="Terms">
/// Its deductibles and limits. With none on the whole policy, the loading factor is exactly 1.
/// </param>
/// <param name="Exposure">
/// How long it runs, in the unit of exposure that the claim probabilities are for. A claim
/// probability p becomes 1 − (1 − p)^exposure, and a compound marginal's mean count is multiplied
/// by it.
/// </param>
/// <param name="Seed">
/// Has no effect, since a quote is not random. It is accepted as on other routes.
/// </param>
/// <param name="Confidence">
/// Such as 0.9, to add intervals that say how sure the figures are. The version needs replicates.
/// </param>
internal sealed record QuoteRequest(
    IReadOnlyDictionary<string, MarginalSpec>? Marginals = null,
    TermsSpec? Terms = null,
    double Exposure = 1,
    long Seed = 0,
    double? Confidence = null
);

/// <summary>
/// A policy's expected payout, and how much of it is due to dependence between perils.
/// </summary>
internal record QuoteFigures
{
    private readonly Quote _quote;

    public QuoteFigures(Quote quote) => _quote = quote;

    /// <summary>The expected payout under the vine.</summary>
    public double ExpectedPayout => _quote.ExpectedPayout;

    /// <summary>
    /// The expected payout with the same marginals and terms, if the perils were independent.
    /// </summary>
    public double IndependentPayout => _quote.IndependentPayout;

    /// <summary>
    /// The sum of the payouts that each peril would have on its own. This is what per-peril pricing
    /// charges.
    /// </summary>
    public double AdditivePayout => _quote.AdditivePayout;

    /// <summary>expectedPayout − independentPayout.</summary>
    public double DependenceLoading => _quote.DependenceLoading;

    /// <summary>
    /// independentPayout − additivePayout: what sharing one deductible and limit adds, even without
    /// dependence.
    /// </summary>
    public double BundlingEffect => _quote.BundlingEffect;

    /// <summary>expectedPayout / independentPayout; null if independentPayout is 0.</summary>
    public double? LoadingFactor => _quote.LoadingFactor;

    /// <summary>
    /// expectedPayout / additivePayout; null if additivePayout is 0. A rating engine that sums
    /// per-peril premiums multiplies by this.
    /// </summary>
    public double? FactorOnAdditive => _quote.FactorOnAdditive;

    /// <summary>
    /// The numerical error of loadingFactor; 0 when it is exact. It is not the uncertainty of the
    /// fitted model, which is usually far larger: ask for confidence to get that.
    /// </summary>
    public double? StandardError => _quote.StandardError;

    /// <summary>
    /// The numerical error of expectedPayout, in money; 0 only when it is exact. It too leaves out
    /// the uncertainty of the fitted model.
    /// </summary>
    public double ExpectedPayoutStandardError => _quote.ExpectedPayoutStandardError;

    /// <summary>Each peril's part, by name.</summary>
    public IReadOnlyDictionary<string, PerilPrice> Perils => _quote.Perils;

    /// <summary>What to know before relying on the figures.</summary>
    public IReadOnlyList<Warning> Warnings => _quote.Warnings;
}

/// <summary>
/// A policy's expected payout, and how much of it is due to dependence between perils.
/// </summary>
internal sealed record QuoteResponse : QuoteFigures
{
    public QuoteResponse(ModelUsed model, Quote quote)
        : base(quote) => Model = model;

    /// <summary>The version that priced it.</summary>
    public ModelUsed Model { get; }

    /// <summary>How sure the figures are. Left out unless confidence was given.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public QuoteIntervals? Intervals { get; init; }
}
