using CopulaService.Domain.Distributions;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Portfolios;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Statistics;
using CopulaService.Domain.Tests.Textbook;
using MathNet.Numerics.Statistics;

namespace CopulaService.Domain.Tests.Portfolios;

public class AggregateTests
{
    private const int ReferenceDraws = 1_600_000;

    private static readonly Terms Terms = new(new(500, 6000));

    private static readonly Dictionary<double, (double Mean, double Variance)> OnePolicy = new()
    {
        [0.1] = PayoutMoments(Model(0.1)),
        [0.6] = PayoutMoments(Model(0.6)),
    };

    [Theory]
    [InlineData(0.1, 0)]
    [InlineData(0.1, 0.05)]
    [InlineData(0.1, 1)]
    [InlineData(0.6, 0)]
    [InlineData(0.6, 0.3)]
    public void Mean_and_variance_follow_from_one_policy(double claimProbability, double share)
    {
        var result = Run(Model(claimProbability), 50, 160_000, share, Work.Default).Vine;
        AssertMoments(OnePolicy[claimProbability], 50, 160_000, share, result);
    }

    [Fact]
    public void The_comparison_is_the_same_book_with_independent_perils()
    {
        var unlinked = new VineModel(VineOf("abc"), Model(0.1).Marginals);
        var compared = Run(Model(0.1), 50, 40_000, 0.2, Work.Default).Independent;
        var independent = Run(unlinked, 50, 40_000, 0.2, Work.Default);
        var policy = PayoutMoments(unlinked);
        AssertMoments(policy, 50, 40_000, 0.2, compared);
        AssertMoments(policy, 50, 40_000, 0.2, independent.Vine);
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

    private static (double Mean, double Variance) PayoutMoments(VineModel model)
    {
        var ranks = TextbookVine.Columns(model.Vine, ReferenceDraws, seed: 1);
        var totals = new double[ReferenceDraws];
        foreach (var (peril, column) in model.Vine.Perils.Zip(ranks))
        {
            var marginal = new TextbookMarginal(model.Marginals[peril]);
            for (var row = 0; row < totals.Length; row++)
            {
                totals[row] += marginal.Loss(column[row]);
            }
        }

        return totals.Select(total => Math.Clamp(total - 500, 0, 6000)).MeanVariance();
    }

    // Two policies both take the shared draw with probability s², so n of them have the variance
    // nσ²(1 + (n − 1)s²). The mean's tolerance follows from that, and not from the reported error.
    private static void AssertMoments(
        (double Mean, double Variance) policy,
        int policies,
        int scenarios,
        double share,
        LossSummary book
    )
    {
        var variance = policies * policy.Variance * (1 + (policies - 1) * share * share);
        var referenceError = policies * Math.Sqrt(policy.Variance / ReferenceDraws);
        Near.Absolute(
            policies * policy.Mean,
            book.Mean,
            4 * double.Hypot(Math.Sqrt(variance / scenarios), referenceError),
            "mean"
        );
        Near.Relative(Math.Sqrt(variance), book.StandardDeviation, 0.025, "standard deviation");
    }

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
