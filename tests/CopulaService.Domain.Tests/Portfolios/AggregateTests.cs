using CopulaService.Domain.Distributions;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Portfolios;
using CopulaService.Domain.Pricing;
using MathNet.Numerics.Statistics;

namespace CopulaService.Domain.Tests.Portfolios;

public class AggregateTests
{
    private static readonly Terms Terms = new(new(500, 6000));

    [Theory]
    [InlineData(0.1, 0)]
    [InlineData(0.1, 0.05)]
    [InlineData(0.1, 1)]
    [InlineData(0.6, 0)]
    [InlineData(0.6, 0.3)]
    public void Mean_and_variance_follow_from_one_policy(double claimProbability, double share)
    {
        const int policies = 50;
        var model = Model(claimProbability);
        var draws = Draws(model, 1_600_000);
        var (mean, variance) = draws[0]
            .Select((a, row) => Math.Clamp(a + draws[1][row] + draws[2][row] - 500, 0, 6000))
            .MeanVariance();
        var result = Run(model, policies, 160_000, share, Work.Default).Vine;
        Near.Absolute(
            policies * mean,
            result.Mean,
            4 * double.Hypot(result.StandardError, policies * Math.Sqrt(variance / 1_600_000))
        );
        Near.Relative(
            Math.Sqrt(policies * variance * (1 + (policies - 1) * share * share)),
            result.StandardDeviation,
            0.025
        );
    }

    [Fact]
    public void The_comparison_is_the_same_book_with_independent_perils()
    {
        var compared = Run(Model(0.1), 50, 40_000, 0.2, Work.Default).Independent;
        var independent = Run(
            new(VineOf("abc"), Model(0.1).Marginals),
            50,
            40_000,
            0.2,
            Work.Default
        );
        Near.Absolute(independent.Vine.Mean, compared.Mean, 5 * compared.StandardError);
        Near.Relative(independent.Vine.StandardDeviation, compared.StandardDeviation, 0.03);
        Assert.Equal(0, independent.Uplift[0].Var);
    }

    [Fact]
    public void The_thread_count_changes_no_bit() =>
        Assert.Equivalent(
            Run(Model(0.1), 1000, 2000, 0.1, new(1)),
            Run(Model(0.1), 1000, 2000, 0.1, new(3)),
            strict: true
        );

    [Fact]
    public void Doubtful_results_carry_warnings()
    {
        Assert.Equal(
            ["independent-policies", "few-tail-scenarios"],
            Run(Model(0.1), 10, 1000, 0, Work.Default).Warnings.Select(w => w.Code)
        );
        var nothing = Run(Model(0), 1, 5000, 0, Work.Default);
        Assert.Equal(
            (0, null, "no-payout"),
            (nothing.Vine.Mean, nothing.Uplift[0].Var, Assert.Single(nothing.Warnings).Code)
        );
    }

    internal static VineModel Model(double claimProbability) =>
        ModelOf(
            VineOf(
                "abc",
                Edge("ab", Copula("gumbel", 2)),
                Edge("bc", Copula("frank", -3)),
                Edge("ac|b", Copula("clayton", 1).Rotated(180))
            ),
            new Marginal(claimProbability, Severity("lognormal", 7, 1)),
            new Marginal(claimProbability, Severity("gamma", 2, 900)),
            new Marginal(claimProbability / 2, Severity("pareto", 2.5, 1000))
        );

    private static AggregateResult Run(
        VineModel model,
        int policies,
        int scenarios,
        double share,
        Work work
    )
    {
        var simulation = new AggregateSimulation(
            model.Vine,
            new(model, policies, Terms, null),
            scenarios,
            share,
            attribution: false,
            seed: 3
        );
        return new AggregateReport(simulation, [0.995], []).Of(simulation.Run(work));
    }
}
