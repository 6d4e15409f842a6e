using CopulaService.Domain.Copulas;
using CopulaService.Domain.Fitting;
using CopulaService.Domain.Models.Documents;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Portfolios;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Pricing.Sampling;
using CopulaService.Tests;

namespace CopulaService.Benchmarks;

/// <summary>One piece of work, with its input made.</summary>
/// <param name="Run">Does it once.</param>
/// <param name="OnPeer">The same on the peer; null if that would take hours.</param>
/// <param name="Count">The quotes in one run, by which its time is divided.</param>
internal sealed record Workload(
    string Name,
    Func<Outcome> Run,
    Func<Peer, PeerResult>? OnPeer,
    int Count = 1
);

/// <param name="Numbers">What was computed, to be hashed after the clock has stopped.</param>
internal sealed record Outcome(IEnumerable<double> Numbers, double? Bic = null);

/// <summary>
/// The work on which the engine is compared with vinecopulib, in process, on two threads.
/// </summary>
internal static class Workloads
{
    private static readonly Work TwoThreads = new(2);

    /// <param name="scale">
    /// 1, or how many times larger. Real data grow by drawing rows from their own fitted model.
    /// </param>
    public static IEnumerable<Workload> All(int scale)
    {
        string[] families = [.. CopulaCatalogue.Defaults.Select(family => family.Name)];
        var continuous = LossTable.Drawn(Home.Model, 100_000 * scale, SampleScale.Uniform);
        yield return Fit("fit continuous rows", continuous, families, tiesAsIntervals: false);
        yield return Fit(
            "the same without Student",
            continuous,
            [.. families.Except(["student"])],
            tiesAsIntervals: false
        );
        if (RealData.SkipReason is { } reason)
        {
            Console.WriteLine(reason);
        }
        else
        {
            yield return Fit(
                "fit french-multi-peril.csv",
                Grown(LossTable.French),
                families,
                tiesAsIntervals: false
            );
            yield return Fit(
                "fit danish-fire.csv",
                Grown(LossTable.Danish),
                families,
                tiesAsIntervals: true
            );
            yield return Fit(
                "fit health-train.csv",
                Grown(LossTable.Health),
                families,
                tiesAsIntervals: true
            ) with
            {
                OnPeer = null,
            };
        }

        yield return Draw(1_000_000 * scale);
        yield return Quotes(1000 * scale);
        yield return Portfolio(10_000 * scale, 10_000);

        LossTable Grown(LossTable table) =>
            scale == 1
                ? table
                : LossTable.Drawn(
                    table.Fit(null, TwoThreads).Model,
                    scale * table.Rows,
                    SampleScale.Loss
                );
    }

    private static Workload Fit(
        string name,
        LossTable table,
        string[] families,
        bool tiesAsIntervals
    ) =>
        new(
            name,
            () => OutcomeOf(table.Fit(families, TwoThreads)),
            peer => peer.Fit(table, families, tiesAsIntervals)
        );

    private static Outcome OutcomeOf(FittedModel fitted) =>
        new(
            VineDocument.Of(fitted.Model).ToJson().Select(character => (double)character),
            fitted.Vine.Score.Bic
        );

    private static Workload Draw(int rows) =>
        new(
            "draw rows",
            () =>
                new(
                    new ModelSampler(Home.Model, SampleScale.Uniform, [], null)
                        .Draw(rows, 1, TwoThreads)
                        .Table.Rows.SelectMany(row => row.ToArray())
                ),
            peer => peer.Draw(Home.Model.Vine, rows, threads: 2)
        );

    private static Workload Quotes(int count)
    {
        var pricer = new Pricer(Home.Model);
        var marginals = Enumerable.Range(0, count).Select(Home.FreshMarginals).ToList();
        return new(
            "one quote, against 50,000 draws",
            () =>
                new([
                    .. marginals.Select(
                        (fresh, i) => pricer.Quote(new(new(500 + i, 1e5)), fresh).ExpectedPayout
                    ),
                ]),
            peer => peer.Draw(Home.Model.Vine, 50_000, threads: 1),
            count
        );
    }

    // The peer's time to draw the rows is that of a million, multiplied: all of them would not fit
    // in its memory.
    private static Workload Portfolio(int policies, int scenarios) =>
        new(
            "a portfolio, against drawing its rows",
            () =>
            {
                var book = new Book(Home.Model, policies, new(new(250, 1e5)), null);
                var simulation = new AggregateSimulation(
                    Home.Model.Vine,
                    book,
                    scenarios,
                    0.05,
                    attribution: false,
                    seed: 0
                );
                var result = new AggregateReport(simulation, [0.995], []).Of(
                    simulation.Run(TwoThreads)
                );
                return new([
                    result.Vine.Mean,
                    result.Vine.StandardDeviation,
                    result.Independent.Mean,
                ]);
            },
            peer =>
                new(
                    peer.Draw(Home.Model.Vine, 1_000_000, threads: 2).Seconds
                        * policies
                        * scenarios
                        / 1e6
                )
        );
}
