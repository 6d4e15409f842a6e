using CopulaService.Domain.Pricing;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Tests.Pricing;

/// <summary>A few of the random cases that the accuracy benchmark runs by the hundred.</summary>
public class BruteForceTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 12)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_quote_agrees_with_plain_simulation(int seed)
    {
        var example = new PricingCase(seed);
        var quote = new Pricer(example.Model).Quote(example.Terms);
        var dependent = example.Gap(example.Model, 40_000);
        var independent = example.Gap(
            new(new Vine(example.Model.Vine.Perils, []), example.Model.Marginals),
            40_000
        );
        var ownError = quote.StandardError!.Value * quote.IndependentPayout;
        Near.Absolute(
            quote.AdditivePayout + dependent.Value,
            quote.ExpectedPayout,
            4 * double.Hypot(dependent.StandardError, ownError)
        );
        Near.Absolute(
            independent.Value,
            quote.BundlingEffect,
            4 * double.Hypot(independent.StandardError, ownError)
        );
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_conditional_mean_agrees_with_plain_simulation(int seed)
    {
        var example = new PricingCase(seed, mostPerils: 6);
        var answer = new Pricer(example.Model).Expect(example.Target, example.Given);
        var (mean, claims) = example.ConditionalMean(400_000);

        // With no claim in all the draws, the true mean is below that of ten average claims among
        // them.
        var error =
            claims > 0
                ? mean.StandardError
                : 2.5 * example.Model.Marginals[example.Target].Severity.Mean / 400_000;
        Near.Absolute(
            mean.Value,
            answer.ConditionalMean,
            4 * double.Hypot(error, answer.StandardError!.Value * answer.UnconditionalMean)
        );
    }
}
