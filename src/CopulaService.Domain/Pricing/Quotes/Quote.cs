namespace CopulaService.Domain.Pricing;

/// <summary>One policy's expected payout, and how much of it is due to dependence.</summary>
/// <param name="ExpectedPayout">The mean payout under the vine.</param>
/// <param name="IndependentPayout">
/// The mean payout with the same marginals and terms, if the perils were independent.
/// </param>
/// <param name="AdditivePayout">
/// The sum of what each peril would pay if it were the only one. This is what per-peril pricing
/// charges.
/// </param>
/// <param name="LoadingFactor">
/// The expected payout over the independent one; null when that is 0.
/// </param>
/// <param name="FactorOnAdditive">
/// The expected payout over the additive one; null when that is 0.
/// </param>
/// <param name="StandardError">
/// The numerical error of the loading factor; 0 when it is exact. It is not the uncertainty of the
/// fitted model, which is usually far larger.
/// </param>
public sealed record Quote(
    double ExpectedPayout,
    double IndependentPayout,
    double AdditivePayout,
    double? LoadingFactor,
    double? FactorOnAdditive,
    double? StandardError,
    IReadOnlyDictionary<string, PerilPrice> Perils,
    IReadOnlyList<Warning> Warnings
)
{
    /// <summary>
    /// The numerical error of the expected payout, in money; 0 only when it is exact. It too leaves
    /// out the uncertainty of the fitted model.
    /// </summary>
    public double ExpectedPayoutStandardError { get; init; }

    public double DependenceLoading => ExpectedPayout - IndependentPayout;

    /// <summary>What sharing one deductible and limit adds even without dependence.</summary>
    public double BundlingEffect => IndependentPayout - AdditivePayout;
}

/// <summary>One peril's part in a quote.</summary>
/// <param name="ExpectedLoss">The mean loss before any terms; null if it is infinite.</param>
/// <param name="StandalonePayout">
/// The expected payout under all the terms, were this the only peril.
/// </param>
public sealed record PerilPrice(double? ExpectedLoss, double StandalonePayout);
