using CopulaService.Domain.Numerics;
using CopulaService.Tests;

namespace CopulaService.Benchmarks;

/// <summary>How often the 90% intervals of a fitted model hold the true prices.</summary>
internal static class IntervalCoverage
{
    private const int Models = 20;
    private const int BooksOfEach = 5;
    private const int Replicates = 100;
    private const int TruthDraws = 4_000_000;

    public static void Measure()
    {
        var only = Environment.GetEnvironmentVariable("COPULA_ONLY") ?? "";
        foreach (
            var (hasZeros, rows) in new[]
            {
                (true, 5000),
                (false, 5000),
                (true, 50_000),
                (false, 50_000),
            }
        )
        {
            var title = $"{rows} rows {(hasZeros ? "with" : "without")} zeros";
            if (title.Contains(only, StringComparison.Ordinal))
            {
                Report(
                    title,
                    [
                        .. Enumerable
                            .Range(0, Models)
                            .SelectMany(model => Trials(model, hasZeros, rows)),
                    ]
                );
            }
        }
    }

    private static IEnumerable<IntervalTrial> Trials(int model, bool hasZeros, int rows)
    {
        var study = new IntervalStudy(model, hasZeros, TruthDraws);
        return Enumerable
            .Range(model * BooksOfEach, BooksOfEach)
            .SelectMany(seed => study.Trial(rows, Replicates, seed, Work.Default));
    }

    private static void Report(string title, IntervalTrial[] trials)
    {
        foreach (var figure in trials.GroupBy(trial => trial.Figure))
        {
            var width = Timing.Percentile(
                [.. figure.Select(trial => (trial.High - trial.Low) / trial.Truth)],
                0.5
            );
            Console.WriteLine(
                $"{title}, {figure.Key}: {figure.Count(trial => trial.Covers)} of "
                    + $"{figure.Count()} cover, "
                    + $"{figure.Count(trial => trial.High < trial.Truth)} are too low; "
                    + $"median width {width:P1}"
            );
        }
    }
}
