using CopulaService.Api.Kinds.Vines;
using CopulaService.Domain.Fitting;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Uncertainty;
using CopulaService.Domain.Vines;
using CopulaService.Tests;

namespace CopulaService.Benchmarks;

/// <summary>What 100 replicates cost beside one fit, and an interval beside one quote.</summary>
internal static class ReplicateBenchmarks
{
    private const int Replicates = 100;

    private static readonly Terms Terms = new(new Cover(2500, 100_000));

    public static void Time()
    {
        Time("3 perils with zeros", IntervalStudy.Model(0, hasZeros: true), 5000);
        Time("3 perils with zeros", IntervalStudy.Model(0, hasZeros: true), 50_000);
        Time("3 perils without zeros", IntervalStudy.Model(0, hasZeros: false), 5000);
        Time("3 perils without zeros", IntervalStudy.Model(0, hasZeros: false), 50_000);
        Time("6 perils with zeros", Home.Model, 50_000);
    }

    private static void Time(string name, VineModel truth, int rows)
    {
        var book = new LossBook(truth.Vine.Perils, Build.Draws(truth, rows), null);
        var (settings, work) = (VineFitSettings.Default, Work.Default);
        var fitted = book.Fit(settings, work);
        var fit = Timing.Median(5, _ => book.Fit(settings, work));
        byte[] archive = [];
        var refits = Timing.Once(() =>
            archive = ReplicateArchive.Join(
                new ReplicateFitter(
                    book,
                    settings,
                    fitted.Vine,
                    RivalTrees.Find(book, settings, fitted.Vine, work),
                    0
                ).Fit(0, Replicates, ReplicateArchive.Write, work)
            )
        );
        Timing.Report(
            $"{name}, {rows} rows: {Replicates} replicates",
            refits,
            $"{refits / fit:F0} times a fit of {1000 * fit:F0} ms; {archive.Length >> 10} "
                + "KiB stored"
        );
        TimeInterval(fitted, archive);
    }

    private static void TimeInterval(FittedModel fitted, byte[] archive)
    {
        var pricer = new Pricer(fitted.Model);
        var quote = pricer.Quote(Terms);
        var before = GC.GetTotalMemory(forceFullCollection: true);
        var replicates = new PreparedReplicates(fitted.Model, archive, [], room: double.MaxValue);
        var first = Timing.Once(() => Interval(Work.Default));
        var held = GC.GetTotalMemory(forceFullCollection: true) - before;
        var one = Timing.Median(201, _ => pricer.Quote(Terms));
        var (shared, alone) = (
            Timing.Median(51, _ => Interval(Work.Default)),
            Timing.Median(51, _ => Interval(new(1)))
        );
        Timing.Report(
            "  a quote's intervals",
            shared,
            $"{shared / one:F0} times a quote, or {alone / one:F0} on one thread; "
                + $"{1000 * first:F0} ms at first; {held / 1048576.0:F1} MiB held of "
                + $"{replicates.Bytes / 1048576.0:F1} counted"
        );

        void Interval(Work work) =>
            replicates.Quotes.Around(quote, other => other.Quote(Terms), 0.9, work);
    }
}
