using CopulaService.Domain.Pricing;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Tests.Pricing;

/// <summary>
/// Prices of random models against an independent simulation. No tolerance depends on the error
/// that the product reports, so a wrong price cannot excuse itself.
/// </summary>
public class BruteForceTests
{
    // A simulated figure may be missed by this many of the simulation's own standard errors, plus
    // this share of the figure.
    private const double StandardErrors = 3;
    private const double Accuracy = 0.001;

    // The midpoint rule reaches this relative accuracy even across the steps of an empirical
    // severity.
    private const double QuadratureAccuracy = 1e-4;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 12)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_quote_agrees_with_plain_simulation(int seed)
    {
        var example = new PricingCase(seed);
        var (plain, vine) = (new PlainSimulation(example, seed), example.Model.Vine);
        var quote = new Pricer(example.Model).Quote(example.Terms);
        Near.Relative(
            plain.AdditivePayout(),
            quote.AdditivePayout,
            QuadratureAccuracy,
            "additive payout"
        );
        AssertAgrees(
            plain.Gap(vine, 40_000),
            quote.ExpectedPayout - quote.AdditivePayout,
            "gap under the vine"
        );
        AssertAgrees(
            plain.Gap(new Vine(vine.Perils, []), 40_000),
            quote.BundlingEffect,
            "gap under independence"
        );
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_conditional_mean_agrees_with_plain_simulation(int seed)
    {
        var example = new PricingCase(seed, mostPerils: 6);
        var answer = new Pricer(example.Model).Expect(example.Target, example.Given);
        AssertAgrees(
            new PlainSimulation(example, seed).ConditionalMean(300_000),
            answer.ConditionalMean,
            "conditional mean"
        );
    }

    private static void AssertAgrees(Simulated expected, double actual, string what) =>
        Near.Absolute(
            expected.Value,
            actual,
            StandardErrors * expected.StandardError + Accuracy * Math.Abs(expected.Value),
            what
        );
}
