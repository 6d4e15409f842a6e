using CopulaService.Domain.Numerics;
using CopulaService.Domain.Pricing;

namespace CopulaService.Domain.Tests.Pricing;

/// <summary>The errors of quotes and conditional means, against exact answers.</summary>
public class QuoteErrorTests
{
    private static readonly ExactTotal Twelve = ExactTotal.Gammas(12, 1, 2, 500);
    private static readonly Pricer TwelvePricer = new(Twelve.Model);

    [Theory]
    [InlineData(12_000, false)]
    [InlineData(24_000, true)]
    [InlineData(30_000, true)]
    [InlineData(60_000, true)]
    public void Independent_perils_have_an_exact_factor_but_not_an_exact_payout(
        double deductible,
        bool isWarned
    )
    {
        var quote = TwelvePricer.Quote(new(new(deductible)));
        Assert.Equal((1, 0), (quote.LoadingFactor, quote.StandardError));
        Near.Absolute(
            Twelve.StopLoss(deductible),
            quote.ExpectedPayout,
            3 * quote.ExpectedPayoutStandardError
        );
        Assert.Equal(isWarned, quote.Warnings.Any(warning => warning.Code == "imprecise-payout"));
    }

    [Fact]
    public void A_deductible_that_no_point_reaches_leaves_both_figures_in_doubt()
    {
        var total = ExactTotal.NormalChain(0.3, 0.3, 0.3, 0.3, 0.3, 0.3, 0.3);
        var quote = new Pricer(total.Model).Quote(new(new(12_000)));
        Assert.Equal(quote.AdditivePayout, quote.ExpectedPayout);
        Assert.True(3 * quote.ExpectedPayoutStandardError > total.StopLoss(12_000));
        Assert.Contains(quote.Warnings, warning => warning.Code == "imprecise-payout");
        Assert.NotEqual(0, quote.StandardError);
    }

    [Fact]
    public void An_exact_payout_has_no_error()
    {
        var capped = Twelve.Model.Vine.Perils.ToDictionary(peril => peril, _ => new Cover(0, 1000));
        var alone = Twelve
            .Model.Vine.Perils.Skip(1)
            .ToDictionary(peril => peril, _ => new MarginalOverride(0));
        Quote[] quotes =
        [
            TwelvePricer.Quote(new(Cover.Full, capped)),
            TwelvePricer.Quote(new(new(12_000), capped)),
            TwelvePricer.Quote(new(new(500)), alone),
        ];
        Assert.All(quotes, quote => Assert.Equal(0, quote.ExpectedPayoutStandardError));
    }

    [Fact]
    public void The_errors_of_quotes_cover_the_truth()
    {
        AssertCovered(Coverage.Of(40, PricingStudies.IndependentGammas));
        AssertCovered(Coverage.Of(40, PricingStudies.NormalChains));
        AssertCovered(Coverage.Of(100, PricingStudies.Pairs));
    }

    [Fact]
    public void The_errors_of_conditional_means_cover_the_truth()
    {
        AssertCovered(Coverage.Of(40, PricingStudies.PairMeans));
        AssertCovered(Coverage.Of(12, PricingStudies.ConditionalMeans));
    }

    [Fact]
    public void Accepted_draws_with_no_claim_do_not_make_a_mean_of_zero_exact()
    {
        var rare = ExactLoss.Gamma(1e-6, 2, 500);
        var model = ExactTotal
            .Pair(ExactLoss.Gamma(0.5, 2, 500), rare, ExactCopula.Independence)
            .Model;
        var answer = new ConditionalQuery(
            model,
            "b",
            [new("a", AboveAmount: 0)],
            null
        ).AcceptReject(1000, seed: 1, Work.Default);
        Assert.Equal(0, answer.LoadingFactor);
        Near.Absolute(1, 0, 3 * answer.StandardError!.Value);
    }

    // True errors are exceeded threefold in 3 trials of 1,000, so two in a study would be suspect.
    private static void AssertCovered(Coverage[] figures) =>
        Assert.All(figures, figure => Assert.True(figure.Misses.Length <= 1, $"{figure}"));
}
