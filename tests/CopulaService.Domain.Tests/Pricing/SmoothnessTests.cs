using CopulaService.Domain.Pricing;

namespace CopulaService.Domain.Tests.Pricing;

public class SmoothnessTests
{
    private static readonly Pricer Pricer = new(
        ModelOf(
            VineOf(
                "abc",
                Edge("ab", Copula("gumbel", 1.6)),
                Edge("bc", Copula("student", 0.3, 6)),
                Edge("ac|b", Copula("clayton", 0.3).Rotated(90))
            ),
            new(0.012, Severity("lognormal", 8.1, 1.2)),
            new(0.03, Severity("gamma", 0.8, 2200)),
            new(0.004, Severity("pareto", 2.5, 6000))
        )
    );

    [Theory]
    [InlineData(null)]
    [InlineData(5000.0)]
    public void The_payout_never_rises_with_the_deductible(double? limit)
    {
        var payouts = Enumerable
            .Range(0, 700)
            .Select(step => Pricer.Quote(new(new(Math.Pow(1.02, step) - 1, limit))).ExpectedPayout)
            .ToList();
        Assert.Equal(payouts.OrderDescending(), payouts);
    }

    [Theory]
    [InlineData("a")]
    [InlineData("c")]
    public void A_tenth_of_a_percent_in_any_input_makes_no_jump(string peril)
    {
        var probability = Pricer.Model.Marginals[peril].ClaimProbability;
        var terms = new Terms(new(10_000, 50_000));
        AssertSmooth(scale => Pricer.Quote(terms, Change(new(probability * scale))).LoadingFactor);
        AssertSmooth(scale =>
            Pricer.Quote(terms, Change(new(MeanSeverity: 8000 * scale))).LoadingFactor
        );
        AssertSmooth(scale => Pricer.Quote(terms, exposure: scale).LoadingFactor);
        AssertSmooth(scale => Pricer.Quote(new(new(10_000 * scale, 50_000 / scale))).LoadingFactor);
        AssertSmooth(scale =>
            Pricer
                .Expect("c", [new("a", AboveAmount: 0)], Change(new(probability * scale)))
                .LoadingFactor
        );
        AssertSmooth(scale =>
            Pricer.Expect("b", [new(peril, AboveAmount: 9000 * scale)]).LoadingFactor
        );

        Dictionary<string, MarginalOverride> Change(MarginalOverride change) =>
            new() { [peril] = change };
    }

    // Each step of 0.1% moves the factor by the average step, give or take 0.03% of it.
    private static void AssertSmooth(Func<double, double?> factor)
    {
        var logs = Enumerable
            .Range(0, 40)
            .Select(step => Math.Log(factor(Math.Pow(1.001, step))!.Value))
            .ToList();
        Assert.All(logs.Zip(logs.Skip(1), (before, after) => after - before), step =>
            Near.Absolute((logs[^1] - logs[0]) / 39, step, 3e-4)
        );
    }
}
