using CopulaService.Domain.Distributions;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Pricing.Sampling;
using MathNet.Numerics.Distributions;

namespace CopulaService.Domain.Tests.Pricing;

/// <summary>
/// A Gaussian chain a–b–c of lognormal losses, whose conditional means are known in closed form,
/// and a loner d.
/// </summary>
public class ConditionTests
{
    private const double Ab = 0.7;
    private const double Bc = -0.6;

    private static readonly Marginal Always = new(1, Severity("lognormal", 0, 1));

    private static readonly VineModel Chain = ModelOf(
        VineOf("abcd", Edge("ab", Copula("gaussian", Ab)), Edge("bc", Copula("gaussian", Bc))),
        Always,
        Always,
        Always,
        new(0.2, Distribution.Create("empirical", null, [10, 20, 70]))
    );

    private static readonly Pricer Pricer = new(Chain);

    [Theory]
    [InlineData("b", Ab, 1, 1)]
    [InlineData("b", Ab, 8, 1)]
    [InlineData("b", Ab, 2, 5)]
    [InlineData("c", Ab * Bc, -1, 1)]
    [InlineData("c", Ab * Bc, 3, 1)]
    [InlineData("c", Ab * Bc, 7, 1)]
    [InlineData("c", Ab * Bc, 1, 4)]
    [InlineData("a", 1, 2, 1)]
    public void Above_an_amount_however_rare_or_heavy(
        string target,
        double rho,
        double z,
        double sigma
    )
    {
        var wider = new Dictionary<string, MarginalOverride>
        {
            [target] = new(Severity: Severity("lognormal", 0, sigma)),
        };
        var answer = Pricer.Expect(target, [new("a", AboveAmount: Math.Exp(z))], wider);
        AssertFactor(Normal.CDF(0, 1, rho * sigma - z) / Normal.CDF(0, 1, -z), answer);
        Near.Relative(Normal.CDF(0, 1, -z), answer.EventProbability, 1e-9);
    }

    [Fact]
    public void At_exact_amounts_of_one_peril_or_two()
    {
        var one = Pricer.Expect("c", [new("a", EqualsAmount: Math.Exp(2))]);
        AssertFactor(Math.Exp(2 * Ab * Bc - Ab * Bc * Ab * Bc / 2), one);
        Assert.Equal((0, "exact-amount"), (one.EventProbability, one.Warnings[0].Code));

        var (mean, variance) = Between(2, 1);
        AssertFactor(
            Math.Exp(mean + variance / 2 - 0.5),
            Pricer.Expect(
                "b",
                [new("a", EqualsAmount: Math.Exp(2)), new("c", EqualsAmount: Math.E)]
            )
        );
    }

    [Fact]
    public void Conditions_give_the_orthant_probability_and_an_unrelated_one_changes_no_mean()
    {
        Condition[] both = [new("a", AboveQuantile: 0.5), new("c", AboveQuantile: 0.5)];
        var answer = Pricer.Expect("b", both);
        var withLoner = Pricer.Expect("b", [.. both, new("d", EqualsAmount: 20)]);
        Near.Relative(0.25 + Math.Asin(Ab * Bc) / (2 * Math.PI), answer.EventProbability, 1e-3);
        Near.Relative(answer.EventProbability * 0.2 / 3, withLoner.EventProbability, 1e-3);
        Assert.Equal(answer.LoadingFactor, withLoner.LoadingFactor);
        Assert.Equal(
            (1, 0),
            Pricer.Expect("d", both) is var loner
                ? (loner.LoadingFactor, loner.StandardError)
                : default
        );
    }

    [Fact]
    public void No_claim_and_any_claim_average_to_the_mean()
    {
        var sometimes = new Dictionary<string, MarginalOverride> { ["a"] = new(0.1) };
        var (none, any) = (
            Pricer.Expect("c", [new("a", EqualsAmount: 0)], sometimes),
            Pricer.Expect("c", [new("a", AboveQuantile: 0.9)], sometimes)
        );
        Near.Absolute(0.9, none.EventProbability, 1e-15);

        // Under normal scores with correlation ρ, E[e^C; A > z]/E[e^C] = Φ(ρ − z).
        var shareWithClaim = Normal.CDF(0, 1, Ab * Bc - Normal.InvCDF(0, 1, 0.9));
        AssertFactor(shareWithClaim / 0.1, any);
        AssertFactor((1 - shareWithClaim) / 0.9, none);
        Near.Absolute(
            1,
            0.9 * none.LoadingFactor!.Value + 0.1 * any.LoadingFactor!.Value,
            3 * none.StandardError!.Value
        );
        Assert.Equal("quantile-is-zero", any.Warnings[0].Code);
    }

    [Fact]
    public void An_impossible_event_is_refused()
    {
        AssertProblem("impossible-event", "given[0].equalsAmount", () =>
            Pricer.Expect("b", [new("a", EqualsAmount: 0)])
        );
        AssertProblem("impossible-event", "given[0].equalsAmount", () =>
            Pricer.Expect("b", [new("d", EqualsAmount: 15)])
        );
        AssertProblem("impossible-event", "given[0]", () =>
            Pricer.Expect("b", [new("d", AboveAmount: 70)])
        );
        AssertProblem("impossible-event", "given[0]", () =>
            Pricer.Expect("b", [new("d", AboveQuantile: 0.95)])
        );
        AssertProblem("impossible-event", "given[1]", () =>
            Pricer.Expect("b", [new("d", AboveAmount: 0), new("d", EqualsAmount: 0)])
        );
        AssertProblem("impossible-event", "given[1]", () =>
            Pricer.Expect("b", [new("a", AboveAmount: 3), new("a", EqualsAmount: 3)])
        );
    }

    [Fact]
    public void Samples_under_several_intervals_are_exact_draws()
    {
        Condition[] given = [new("a", AboveAmount: 2), new("c", AboveAmount: 1.5)];
        var draws = Draws(Chain, 100_000, given: given);
        Assert.True(draws[0].Min() > 2 && draws[2].Min() > 1.5);
        var expected = Integral(Math.Exp) / Integral(_ => 1);
        Near.Relative(expected, draws[1].Average(), 0.01);
        Near.Relative(expected, Pricer.Expect("b", given).ConditionalMean, 0.005);

        // Given the normal score y of b, the two conditions are independent.
        static double Integral(Func<double, double> value) =>
            MathNet.Numerics.Integrate.GaussLegendre(
                y => value(y) * Normal.PDF(0, 1, y) * Above(2, Ab, y) * Above(1.5, Bc, y),
                -8,
                8
            );

        static double Above(double amount, double rho, double y) =>
            Normal.CDF(Math.Log(amount), Math.Sqrt(1 - rho * rho), rho * y);
    }

    [Fact]
    public void Samples_at_two_exact_amounts_carry_weights_and_say_so()
    {
        Condition[] given = [new("a", EqualsAmount: Math.Exp(2)), new("c", EqualsAmount: Math.E)];
        var samples = new ModelSampler(Chain, SampleScale.Loss, given, null).Draw(
            100_000,
            1,
            Work.Default
        );
        Near.Absolute(
            Between(2, 1).Mean,
            samples
                .Table.Column(1)
                .Zip(samples.Weights!, (loss, weight) => Math.Log(loss) * weight)
                .Average(),
            0.015
        );
        Assert.Equal("weighted-rows", samples.Warnings[^1].Code);
        Assert.Null(
            new ModelSampler(Chain, SampleScale.Loss, given[..1], null)
                .Draw(10, 1, Work.Default)
                .Weights
        );
    }

    // The score of b, given those of a and c.
    private static (double Mean, double Variance) Between(double a, double c)
    {
        var variance = 1 / (1 / (1 - Ab * Ab) + Bc * Bc / (1 - Bc * Bc));
        return (variance * (Ab * a / (1 - Ab * Ab) + Bc * c / (1 - Bc * Bc)), variance);
    }

    private static void AssertFactor(double expected, ConditionalExpectation answer)
    {
        Near.Absolute(
            expected,
            answer.LoadingFactor!.Value,
            3 * answer.StandardError!.Value + 1e-9 * expected
        );
        Near.Relative(expected, answer.LoadingFactor.Value, 0.005);
    }
}
