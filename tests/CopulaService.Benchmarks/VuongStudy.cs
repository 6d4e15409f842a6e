using CopulaService.Domain.Statistics;
using CopulaService.Tests;

namespace CopulaService.Benchmarks;

/// <summary>
/// Counts how often the test between two versions names a winner among equally wrong vines, and how
/// often it prefers the true vine to a wrong one.
/// </summary>
internal static class VuongStudy
{
    private const int Books = 500;
    private const int BooksOfThreeEdges = 100;

    public static void Measure()
    {
        StudyBook[] kinds =
        [
            new(1000, 1),
            new(1000, 1, HasExposure: true),
            new(2000, 0.1),
            new(2000, 0.1, HasExposure: true),
            new(1000, 0.2, HasPredictions: true),
        ];
        foreach (var (i, kind) in kinds.Index())
        {
            Report($"{kind}, one edge", VuongStudies.OneEdge(kind, Books, 1 + i * Books));
        }

        foreach (var (i, kind) in kinds[1..3].Index())
        {
            var firstSeed = 1 + (kinds.Length + i) * Books;
            Report(
                $"{kind}, three edges",
                VuongStudies.ThreeEdges(kind, BooksOfThreeEdges, firstSeed)
            );
        }

        Console.WriteLine(
            $"nested, on the fit's own data: a winner in {VuongStudies.Nested(Books).Winners()} of "
                + $"{Books}"
        );
    }

    private static void Report(string name, VuongTrial[] trials)
    {
        var equal = Array.ConvertAll(trials, trial => trial.EquallyWrong);
        var unequal = Array.ConvertAll(trials, trial => trial.WrongToTrue);
        var right = unequal.Count(test => test.Verdict == ScoreVerdict.ToBetter);
        Console.WriteLine(
            $"{name}, {trials.Length} books: a winner among equals in {equal.Winners()}; the truth "
                + $"wins {right} and loses {unequal.Winners() - right}; spread over standard error "
                + $"{equal.SpreadOverError():F2} and {unequal.SpreadOverError():F2}"
        );
    }
}
