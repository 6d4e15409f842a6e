using CopulaService.Domain.Distributions;
using CopulaService.Domain.Fitting;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Portfolios;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Statistics;
using CopulaService.Domain.Uncertainty;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Tests.Uncertainty;

public class IntervalTests
{
    private static readonly Terms Deductible = new(new Cover(4000));

    // The quick twin of the benchmark interval-coverage.
    [Fact]
    public void Most_intervals_of_planted_books_hold_the_truth_and_some_do_not()
    {
        IntervalTrial[] trials =
        [
            .. from model in Enumerable.Range(0, 4)
            let study = new IntervalStudy(model, hasZeros: model % 2 == 0, draws: 200_000)
            from seed in Enumerable.Range(3 * model, 3)
            from trial in study.Trial(rows: 1500, replicates: 19, seed, Work.Default)
            select trial,
        ];

        Assert.InRange(trials.Count(trial => trial.Covers) / (double)trials.Length, 0.75, 0.99);
    }

    [Fact]
    public void Rough_quotes_give_the_interval_of_precise_ones_whether_or_not_points_are_kept()
    {
        VineModel[] models =
        [
            Chain(0.5, 0.1),
            .. Enumerable
                .Range(0, 19)
                .Select(i => Chain(0.4 + i / 90.0, 0.09 + i / 900.0, isReordered: i % 2 == 0)),
        ];
        var precise = Array.ConvertAll(models, model => new Pricer(model).Quote(Deductible));
        var (kept, drawn) = (Intervals(keepsPoints: true), Intervals(keepsPoints: false));

        Assert.Equal(kept.LoadingFactor, drawn.LoadingFactor);
        Near.Relative(precise[1].LoadingFactor!.Value, kept.LoadingFactor![0]!.Value, 0.01);
        Near.Relative(precise[^1].LoadingFactor!.Value, kept.LoadingFactor[1]!.Value, 0.01);
        Near.Relative(precise[1].ExpectedPayout, kept.ExpectedPayout![0]!.Value, 0.01);
        Near.Relative(precise[^1].AdditivePayout, kept.AdditivePayout![1]!.Value, 1e-9);

        QuoteIntervals Intervals(bool keepsPoints) =>
            new QuoteReplicates(models, keepsPoints)
                .Around(precise[0], pricer => pricer.Quote(Deductible), 0.9, Work.Default)
                .Intervals;
    }

    [Theory]
    [InlineData(0.1, 1.5)]
    [InlineData(0.1, 0.5)]
    [InlineData(0.3, 5)]
    public void Proposing_other_chances_leaves_a_book_its_mean_and_variance(
        double chance,
        double multiple
    )
    {
        // Independent gamma(2, 1000) claims: a peril's mean is 2,000 q, and its second moment 6e6
        // q.
        var model = Chain(0, chance);
        double[] exposures = [.. Enumerable.Range(0, 20).Select(policy => 0.5 + policy / 20.0)];
        var book = new Book(
            model,
            20,
            Terms.None,
            null,
            exposures,
            [new Predictions(), new(), new()]
        );
        var chances = Array.ConvertAll(exposures, exposure => 1 - Math.Pow(1 - chance, exposure));

        var totals = new AggregateSimulation(model.Vine, book, 2, 0, false, 1).TotalsUnder(
            model.Vine,
            book,
            [multiple, 1, multiple],
            40_000,
            Work.Default
        );

        var summary = LossSummary.Of(totals, []);
        Near.Absolute(3 * 2000 * chances.Sum(), summary.Mean, 3.5 * summary.StandardError);
        Near.Relative(
            Math.Sqrt(3 * chances.Sum(q => 6e6 * q - 4e6 * q * q)),
            summary.StandardDeviation,
            0.015
        );
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.05)]
    public void Replicates_of_a_book_share_its_scenarios_so_that_a_small_change_shows(double share)
    {
        VineModel[] models =
        [
            Chain(0.5, 0.1),
            Chain(0.5, 0.098, isReordered: true),
            Chain(0.5, 0.102),
        ];
        var simulation = new AggregateSimulation(
            models[0].Vine,
            BookOf(models[0]),
            100_000,
            share,
            false,
            1
        );
        var replicates = new AggregateReplicates(simulation, models, BookOf, [0.9], 0.9);

        double[] means =
        [
            .. replicates
                .Run(0, 3, Work.Default)
                .Chunk(replicates.Figures)
                .Select(figures => figures[0]),
        ];

        // Independent runs would each be out by about 0.5%.
        Assert.Equal(1000, replicates.Scenarios);
        Near.Absolute(0.98, means[1] / means[0], 0.003);
        Near.Absolute(1.02, means[2] / means[0], 0.003);

        static Book BookOf(VineModel model) => new(model, 200, Terms.None, null);
    }

    // A Gaussian chain a–b–c. Reordered, it is the same law with the first tree b–a–c.
    private static VineModel Chain(double rho, double chance, bool isReordered = false)
    {
        VineEdge[] edges = isReordered
            ?
            [
                Gaussian("ab", rho),
                Gaussian("ac", rho * rho),
                Gaussian("bc|a", rho / Math.Sqrt(1 + rho * rho)),
            ]
            : [Gaussian("ab", rho), Gaussian("bc", rho)];
        var marginal = new Marginal(chance, Severity("gamma", 2, 1000));
        return ModelOf(VineOf("abc", edges), marginal, marginal, marginal);

        static VineEdge Gaussian(string letters, double rho) =>
            Edge(letters, Copula("gaussian", rho));
    }
}
