using CopulaService.Domain.Distributions;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Portfolios;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Simulations;
using CopulaService.Domain.Statistics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace CopulaService.Domain.Tests.Statistics;

/// <summary>The errors of aggregates and simulations, against exact answers.</summary>
public class ScenarioErrorTests
{
    [Theory]
    [InlineData(1000, 2)]
    [InlineData(10_000, 0.05)]
    public void The_errors_of_an_aggregate_cover_the_truth(int scenarios, double theta) =>
        AssertCovered(Coverage.Of(100, ScenarioStudies.SkewedPair(scenarios, theta)));

    [Fact]
    public void The_errors_of_uplifts_are_not_merely_wide() =>
        Assert.All(
            Coverage
                .Of(100, ScenarioStudies.NormalChain(10_000))
                .Where(coverage =>
                    coverage.Figure is "uplift.var" or "uplift.tvar" or "attribution"
                ),
            coverage => Assert.InRange(coverage.Spread, 2 / 3.0, 4 / 3.0)
        );

    [Fact]
    public void Variables_that_offset_each_other_keep_their_sampling_errors()
    {
        var figures = Coverage.Of(60, ScenarioStudies.ReorderedSum(5000, -0.9, 0.5));
        AssertCovered(figures);

        // Reordering cannot move the mean of a sum of two samples, each with a deviation of 100.
        Near.Relative(100 * Math.Sqrt(2 / 5000.0), figures[0].Trials.Average(t => t.Error), 0.05);
    }

    [Fact]
    public void The_windowed_bootstrap_agrees_with_resampling_every_scenario()
    {
        const int Count = 4000;
        var random = new Random(1);
        var first = new Normal(0, 1, random).Samples().Take(Count).ToArray();
        var second = Array.ConvertAll(first, amount => amount + Normal.Sample(random, 0, 0.5));
        var plain = Enumerable
            .Range(0, 1000)
            .Select(_ =>
            {
                var rows = random.GetItems<int>([.. Enumerable.Range(0, Count)], Count);
                return rows.Select(row => first[row]).Order().ElementAt(3599)
                    - 0.8 * rows.Select(row => second[row]).Order().ElementAt(3599);
            })
            .StandardDeviation();
        Near.Relative(
            plain,
            new PairedErrors(new(first), new(second)).OfValueAtRisk(0.9, 0.8),
            0.25
        );
    }

    [Fact]
    public void A_book_with_no_claim_in_any_scenario_is_not_known_to_pay_nothing()
    {
        var rare = ExactLoss.Gamma(1e-5, 2, 500);
        var total = ExactTotal.Pair(rare, rare, ExactCopula.SurvivalClayton(2));
        var result = Aggregate(total.Model, Terms.None, new("first", 0, 5000));
        Assert.Equal((0, 0), (result.Vine.Mean, result.Layers[0].Vine.Mean));
        // Three errors must reach the true mean. But with no event in 1,000 scenarios, an error
        // should not exceed three large events in 1,000 (the rule of three). By mpmath, two claims
        // together pass 6,531 once in 1,000 times.
        Assert.InRange(result.Vine.StandardError, total.StopLoss(0) / 3, 3 * 6531 / 1000.0);
        Assert.InRange(
            result.Layers[0].Vine.StandardError,
            total.Payout(new(0, 5000)) / 3,
            3 * 5000 / 1000.0
        );
    }

    [Fact]
    public void What_the_terms_make_certain_has_no_error()
    {
        var common = ExactLoss.Gamma(0.5, 2, 500);
        var model = ExactTotal.Pair(common, common, ExactCopula.Frank(3)).Model;
        var result = Aggregate(model, new(new(0, 100)), new("beyond the limit", 100, 100));
        Assert.Equal(0, result.Layers[0].Vine.StandardError);
        Assert.Equal(new(0.9, 0, 0, 0, 0), result.Uplift[0]);
    }

    [Fact]
    public void An_event_layer_that_no_simulation_reaches_has_an_error()
    {
        var plan = new SimulationPlan(1000);
        var events = CountDistribution.Create(
            "poisson",
            new Dictionary<string, double> { ["mean"] = 2 }
        );
        plan.AddCompound(
            "x",
            events,
            Severity("gamma", 1, 1000),
            [new("top", 12_000, 1000)],
            "layers"
        );
        var ceded = SimulationResult
            .Of(plan, plan.Run(1, Work.Default), [], null, Work.Default)
            .Variables["top_ceded"];
        Assert.Equal(0, ceded.Mean);

        // Three errors must reach the true mean, and one must not exceed three full limits in 1,000
        // simulations (the rule of three).
        Assert.InRange(ceded.StandardError, 2000 * (Math.Exp(-12) - Math.Exp(-13)) / 3, 3);
    }

    private static AggregateResult Aggregate(VineModel model, Terms terms, Layer layer)
    {
        var simulation = new AggregateSimulation(
            model.Vine,
            new(model, 1, terms, null),
            1000,
            0,
            false,
            1
        );
        return new AggregateReport(simulation, [0.9], [layer]).Of(simulation.Run(Work.Default));
    }

    // An interval may miss in 5% of runs, and three errors in 1%, since these laws are skewed.
    // The count of misses may reach the 99.9% point of its binomial law.
    private static void AssertCovered(Coverage[] figures) => Assert.All(figures, figure =>
        {
            var chance = figure.Figure == Coverage.Interval ? 0.05 : 0.01;
            var misses = figure.Misses.Length;
            Assert.True(
                Binomial.CDF(chance, figure.Trials.Length, misses - 1) < 0.999,
                $"{figure}"
            );
        });
}
