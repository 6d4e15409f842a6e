using CopulaService.Domain.Distributions;
using CopulaService.Domain.Pricing;

namespace CopulaService.Domain.Tests.Pricing;

public class QuoteTests
{
    private static readonly Marginal[] Marginals =
    [
        new(0.05, Severity("lognormal", 8, 1.1)),
        new(0.02, Severity("pareto", 2.5, 3000)),
        new(0.1, Severity("gamma", 0.8, 2000)),
    ];

    private static readonly Pricer Dependent = new(
        ModelOf(
            VineOf("abc", Edge("ab", Copula("gumbel", 2)), Edge("bc", Copula("student", 0.4, 5))),
            Marginals
        )
    );

    [Fact]
    public void Fixed_claim_sizes_give_the_payouts_that_the_cdf_implies()
    {
        // Claims of 1000 and 600 with chances 0.1 and 0.2; under Clayton 180° both occur with
        // chance (0.1⁻² + 0.2⁻² − 1)^−½.
        var model = ModelOf(
            VineOf("ab", Edge("ab", Copula("clayton", 2).Rotated(180))),
            Fixed(0.1, 1000),
            Fixed(0.2, 600)
        );
        var quote = new Pricer(model).Quote(new(new(500, 1000)));
        Near.Absolute(70, quote.AdditivePayout, 1e-12);
        Near.Relative(70 + 400 * 0.02, quote.IndependentPayout, 1e-3);
        Near.Relative(70 + 400 / Math.Sqrt(124), quote.ExpectedPayout, 1e-3);
        Near.Absolute(
            (70 + 400 / Math.Sqrt(124)) / 78,
            quote.LoadingFactor!.Value,
            3 * quote.StandardError!.Value
        );
        Assert.Equal(
            (100, 50),
            (
                Math.Round(quote.Perils["a"].ExpectedLoss!.Value, 9),
                Math.Round(quote.Perils["a"].StandalonePayout, 9)
            )
        );

        static Marginal Fixed(double probability, double amount) =>
            new(probability, Distribution.Create("empirical", null, [amount]));
    }

    [Fact]
    public void Without_policy_terms_or_without_dependence_the_factor_is_exactly_one()
    {
        var perilTerms = Dependent.Quote(
            new(Cover.Full, new Dictionary<string, Cover> { ["a"] = new(1000, 5000) })
        );
        Assert.Equal(
            (1, 1, 0),
            (perilTerms.LoadingFactor, perilTerms.FactorOnAdditive, perilTerms.StandardError)
        );
        var independent = new Pricer(
            ModelOf(VineOf("abc", Edge("ab", Copula("gumbel", 1))), Marginals)
        ).Quote(new(new(5000, 20_000)));
        Assert.Equal((1, 0), (independent.LoadingFactor, independent.StandardError));
        Assert.True(independent.BundlingEffect > 0);
    }

    [Fact]
    public void Exposure_compounds_the_claim_probability()
    {
        var quote = Dependent.Quote(
            marginals: new Dictionary<string, MarginalOverride>
            {
                ["b"] = new(1),
                ["c"] = new(MeanSeverity: 1000),
            },
            exposure: 2
        );
        Near.Relative(0.19 * 1000, quote.Perils["c"].ExpectedLoss!.Value, 1e-12);
        Near.Relative(5000, quote.Perils["b"].ExpectedLoss!.Value, 1e-12);
        Assert.Equal("exposure-has-no-effect", Assert.Single(quote.Warnings).Code);
    }

    [Fact]
    public void An_infinite_mean_is_refused_unless_a_limit_bounds_it()
    {
        var heavy = new Dictionary<string, MarginalOverride>
        {
            ["b"] = new(Severity: Severity("pareto", 1, 1000)),
        };
        AssertProblem("infinite-mean", "marginals.b.severity", () =>
            Dependent.Quote(new(new(500)), heavy)
        );
        var limited = Dependent.Quote(
            new(Cover.Full, new Dictionary<string, Cover> { ["b"] = new(0, 1e6) }),
            heavy
        );
        Near.Relative(
            0.02 * 1000 * (1 + Math.Log(1000)),
            limited.Perils["b"].StandalonePayout,
            1e-10
        );
        Assert.Null(limited.Perils["b"].ExpectedLoss);
        Assert.Equal("infinite-mean", Assert.Single(limited.Warnings).Code);
    }

    [Fact]
    public void A_payout_of_nothing_has_no_factor()
    {
        var quote = Dependent.Quote(
            new(new(100)),
            "abc".ToDictionary(peril => $"{peril}", _ => new MarginalOverride(0))
        );
        Assert.Equal(
            (0, null, "no-payout"),
            (quote.ExpectedPayout, quote.LoadingFactor, Assert.Single(quote.Warnings).Code)
        );
    }
}
