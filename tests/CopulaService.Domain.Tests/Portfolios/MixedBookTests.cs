using CopulaService.Domain.Distributions;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Portfolios;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Statistics;
using CopulaService.Domain.Tests.Textbook;

namespace CopulaService.Domain.Tests.Portfolios;

public class MixedBookTests
{
    private const int Scenarios = 100_000;

    // Claim probabilities sum to well under 1 for some of these policies and to over 1 for others.
    private static readonly double[] Exposures = [0.25, 1, 2, 1, 0.5, 3, 1];
    private static readonly double[] ChancesOfA = [0.01, 0.95, 0.1, 0, 0.3, 0.6, 0.05];
    private static readonly double[] MeansOfB = [500, 4000, 1800, 900, 2500, 700, 9000];
    private static readonly VineModel Model = AggregateTests.Model(0.1);
    private static readonly Terms Terms = new(
        new(500, 8000),
        new Dictionary<string, Cover> { ["c"] = new(1200) }
    );

    [Theory]
    [InlineData(0)]
    [InlineData(0.4)]
    public void The_table_has_the_law_of_a_plain_policy_by_policy_simulation(double share)
    {
        var table = Simulation(share).Run(Work.Default);
        var plain = Plain(share);
        double[][] columns = [table.Totals(0), table.Parts(0), table.Parts(1), table.Parts(2)];
        foreach (var (expected, actual) in plain.Zip(columns))
        {
            // Smirnov's statistic, against the value that it exceeds once in 10,000 pairs of
            // samples.
            var (a, b) = (RadixSort.Sorted(expected), RadixSort.Sorted(actual));
            var distance = a.Where((_, i) => i % 500 == 0)
                .Max(x => Math.Abs(a.Count(y => y <= x + 1e-6) - b.Count(y => y <= x + 1e-6)));
            Assert.InRange(distance / Math.Sqrt(2.0 * Scenarios), 0, 2.23);
            Near.Absolute(
                a.Average(),
                b.Average(),
                4 * Math.Sqrt(2) * Estimate.OfReplicates(a).StandardError
            );
        }
    }

    [Fact]
    public void Allocations_sum_to_the_tail_value_at_risk_even_among_ties()
    {
        var simulation = new AggregateSimulation(
            Model.Vine,
            new(Model, 1, Terms, null),
            1001,
            0,
            attribution: false,
            seed: 1
        );
        var result = new AggregateReport(simulation, [0.5, 0.9, 0.995, 0.9999], []).Of(
            simulation.Run(Work.Default)
        );
        Assert.All(result.Vine.Levels, at =>
        {
            Near.Relative(
                at.Tvar,
                result.Allocation.Where(part => part.Level == at.Level).Sum(part => part.Tvar),
                1e-12
            );
            Near.Relative(
                result.Vine.Mean,
                result.Allocation.Where(part => part.Level == at.Level).Sum(part => part.Mean),
                1e-12
            );
        });
    }

    [Fact]
    public void Attribution_names_the_edge_that_matters_and_sums_to_the_uplift()
    {
        var common = new Marginal(0.05, Severity("lognormal", 8, 0.8));
        var model = ModelOf(
            VineOf("abcd", Edge("ab", Copula("gumbel", 4)), Edge("cd", Copula("frank", 0.01))),
            common,
            common,
            common,
            common
        );
        var simulation = new AggregateSimulation(
            model.Vine,
            new(model, 20, Terms.None, null),
            Scenarios,
            0.5,
            attribution: true,
            seed: 1
        );
        var result = new AggregateReport(simulation, [0.99], []).Of(simulation.Run(Work.Default));
        var (uplift, edges) = (
            result.Vine.Levels[0].Var - result.Independent.Levels[0].Var,
            result.Attribution![0].Edges
        );
        Assert.Equal(["a", "b", "c", "d"], edges.SelectMany(edge => edge.Perils));
        Near.Relative(uplift, edges[0].VarUplift, 0.02);
        Assert.InRange(edges[0].VarUplift / edges[0].StandardError, 5, 100);
        Near.Absolute(0, edges[1].VarUplift, 0.02 * uplift);
        Near.Relative(
            uplift,
            edges.Sum(edge => edge.VarUplift) + result.Attribution[0].Remainder,
            1e-12
        );
    }

    [Fact]
    public void Shards_placed_in_any_order_or_twice_make_the_direct_table()
    {
        var simulation = new AggregateSimulation(
            Model.Vine,
            new(Model, 5000, Terms, null),
            8001,
            0.1,
            attribution: true,
            seed: 1
        );
        var table = simulation.EmptyTable();
        Assert.InRange(simulation.Shards, 2, 4);
        foreach (var shard in Enumerable.Range(0, simulation.Shards).Reverse())
        {
            var losses = simulation.RunShard(shard, new(3));
            simulation.Place(shard, losses, table);
            simulation.Place(shard, losses, table);
        }

        Assert.True(
            simulation.Run(Work.Default).Bytes(0, 8001).SequenceEqual(table.Bytes(0, 8001))
        );
    }

    [Fact]
    public void Layers_take_their_share_of_each_year()
    {
        var simulation = new AggregateSimulation(
            Model.Vine,
            new(Model, 1, Terms, null),
            4,
            0,
            attribution: false,
            seed: 1
        );
        var table = simulation.EmptyTable();
        (table.Total(0, 0), table.Total(1, 0), table.Total(2, 0), table.Total(3, 0)) = (
            10,
            15,
            30,
            70
        );
        var result = new AggregateReport(
            simulation,
            [0.75],
            [new("low", 10, 20), new("high", 30, 100, 0.5)]
        ).Of(table);
        Assert.Equal(
            [(11.25, 0.75, 0.5), (5, 0.25, 0)],
            result.Layers.Select(l =>
                (l.Vine.Mean, l.Vine.AttachmentProbability, l.Vine.ExhaustionProbability)
            )
        );
        Assert.Equal(
            (15, 10, 30),
            (result.Net.Vine.Mean, result.Net.Vine.Levels[0].Var, result.Net.Vine.Levels[0].Tvar)
        );
        AssertProblem("overlapping-layers", "layers[1]", () =>
            Layer.Require([new("low", 10, 20), new("high", 25, 100, 0.5)])
        );
    }

    private static AggregateSimulation Simulation(double share) =>
        new(
            Model.Vine,
            new(
                Model,
                Exposures.Length,
                Terms,
                null,
                Exposures,
                [new(ChancesOfA), new(null, MeansOfB), new()]
            ),
            Scenarios,
            share,
            false,
            1
        );

    // Every policy's vector is drawn in full. Returns each year's total, and each peril's part.
    private static double[][] Plain(double share)
    {
        var (random, shared) = (
            new Random(1),
            TextbookVine.Columns(Model.Vine, Scenarios, seed: 100)
        );
        double[][] columns = [.. Enumerable.Range(0, 4).Select(_ => new double[Scenarios])];
        for (var policy = 0; policy < Exposures.Length; policy++)
        {
            var own = TextbookVine.Columns(Model.Vine, Scenarios, seed: 101 + policy);
            TextbookMarginal[] marginals =
            [
                new(new(Over(ChancesOfA[policy]), Model.Marginals["a"].Severity)),
                new(new(Over(0.1), Severity("gamma", 2, MeansOfB[policy] / 2))),
                new(new(Over(0.05), Model.Marginals["c"].Severity)),
            ];
            double Over(double probability) => 1 - Math.Pow(1 - probability, Exposures[policy]);

            for (var year = 0; year < Scenarios; year++)
            {
                var ranks = random.NextDouble() < share ? shared : own;
                double[] nets =
                [
                    marginals[0].Loss(ranks[0][year]),
                    marginals[1].Loss(ranks[1][year]),
                    Math.Max(marginals[2].Loss(ranks[2][year]) - 1200, 0),
                ];
                var payout = Math.Clamp(nets.Sum() - 500, 0, 8000);
                for (var column = 0; column < 4 && payout > 0; column++)
                {
                    columns[column][year] +=
                        column == 0 ? payout : payout * nets[column - 1] / nets.Sum();
                }
            }
        }

        return columns;
    }
}
