using CopulaService.Domain.Distributions;
using CopulaService.Domain.Fitting;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Portfolios;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Statistics;
using CopulaService.Domain.Uncertainty;
using CopulaService.Domain.Vines;
using MathNet.Numerics.Random;

namespace CopulaService.Tests;

/// <summary>A figure from a fitted model, with its interval and the truth.</summary>
internal sealed record IntervalTrial(
    string Figure,
    double Value,
    double Low,
    double High,
    double Truth
)
{
    public bool Covers => Low <= Truth && Truth <= High;
}

/// <summary>
/// A known model of three perils, and its true prices. They come from plain draws, except the
/// conditional factor, which can be too small for those. Each trial draws a book from it, fits that
/// with replicates, and gives the 90% intervals.
/// </summary>
internal sealed class IntervalStudy
{
    private const double Confidence = 0.9;
    private const double Level = 0.995;

    private static readonly Condition[] Given = [new("a", AboveQuantile: 0.99)];

    private readonly VineModel _truth;
    private readonly Terms _terms;
    private readonly int _scenarios;
    private readonly (double Factor, double Payout, double Var, double Conditional) _true;

    /// <param name="draws">The policy-years drawn to find the truth.</param>
    public IntervalStudy(int number, bool hasZeros, int draws)
    {
        (_truth, _scenarios) = (Model(number, hasZeros), draws / 10);
        var totals = Totals(_truth, draws);
        var apart = Totals(
            new(_truth.Vine.WithIndependent(_truth.Vine.Edges), _truth.Marginals),
            draws
        );

        // The deductible is passed in one year of twenty.
        var deductible = totals[(int)(0.95 * draws)];
        _terms = new(new Cover(deductible));
        _true = (
            Payout(totals) / Payout(apart),
            Payout(totals),
            totals[(int)(Level * draws)],
            new Pricer(_truth).Expect("b", Given).LoadingFactor!.Value
        );

        double Payout(double[] years) => years.Average(total => Math.Max(total - deductible, 0));
    }

    /// <summary>
    /// Random trees, families, rotations and strengths. With zeros, each peril claims in 2% to 15%
    /// of years.
    /// </summary>
    public static VineModel Model(int number, bool hasZeros)
    {
        var random = new MersenneTwister(number);
        var vine = Build.RandomVine(random, perils: 3, trees: 2);
        Distribution[] severities =
        [
            Build.Severity("lognormal", 7, 0.6 + 0.6 * random.NextDouble()),
            Build.Severity("gamma", 0.8 + 2 * random.NextDouble(), 1200),
            Build.Severity("lognormal", 7.3, 0.8),
        ];
        return Build.ModelOf(
            vine,
            Array.ConvertAll(severities, severity => new Marginal(
                hasZeros ? random.LogUniform(0.02, 0.15) : 1,
                severity
            ))
        );
    }

    public IntervalTrial[] Trial(int rows, int replicates, int seed, Work work)
    {
        var book = new LossBook(
            _truth.Vine.Perils,
            Build.Draws(_truth, rows, seed: 1000 + seed),
            null
        );
        var fitted = book.Fit(VineFitSettings.Default, work);
        var model = fitted.Model;
        var rival = RivalTrees.Find(book, VineFitSettings.Default, fitted.Vine, work);
        var refits = new ReplicateFitter(book, VineFitSettings.Default, fitted.Vine, rival, 0).Fit(
            0,
            replicates,
            replicate => replicate.Model,
            work
        );
        var pricer = new Pricer(model, work);

        var quote = pricer.Quote(_terms);
        var (ofQuote, _) = new QuoteReplicates([model, .. refits], keepsPoints: false).Around(
            quote,
            other => other.Quote(_terms),
            Confidence,
            work
        );

        var conditional = pricer.Expect("b", Given);
        var (ofConditional, _) = ConditionalIntervals.Around(
            conditional,
            [model, .. refits],
            other => new(other, "b", Given, null) { GoodEnough = ConditionalIntervals.GoodEnough },
            Confidence,
            work
        );

        var simulation = new AggregateSimulation(
            model.Vine,
            OnePolicy(model),
            _scenarios,
            0,
            false,
            seed
        );
        var runs = new AggregateReplicates(
            simulation,
            [model, .. refits],
            OnePolicy,
            [Level],
            Confidence
        );
        var totals = simulation.Run(work).Totals(0);
        var (ofYear, _) = runs.Around(totals, runs.Run(0, runs.Runs, work));
        return
        [
            Of("loading factor", quote.LoadingFactor!.Value, ofQuote.LoadingFactor, _true.Factor),
            Of("expected payout", quote.ExpectedPayout, ofQuote.ExpectedPayout, _true.Payout),
            Of(
                "99.5% loss",
                LossSummary.Of(totals, [Level]).Levels[0].Var,
                ofYear.Levels[0].Var,
                _true.Var
            ),
            Of(
                "conditional factor",
                conditional.LoadingFactor!.Value,
                ofConditional.LoadingFactor,
                _true.Conditional
            ),
        ];

        static IntervalTrial Of(string figure, double value, double?[]? interval, double truth) =>
            new(figure, value, interval![0]!.Value, interval[1] ?? double.PositiveInfinity, truth);
    }

    private static Book OnePolicy(VineModel model) => new(model, 1, Terms.None, null);

    private static double[] Totals(VineModel model, int draws)
    {
        var losses = Build.Draws(model, draws);
        return RadixSort.Sorted([
            .. Enumerable
                .Range(0, draws)
                .Select(year => losses[0][year] + losses[1][year] + losses[2][year]),
        ]);
    }
}
