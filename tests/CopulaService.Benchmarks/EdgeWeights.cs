using CopulaService.Domain.Copulas.Fitting;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;
using CopulaService.Domain.Vines;
using CopulaService.Tests;

namespace CopulaService.Benchmarks;

/// <summary>
/// Tries ways of weighting a tree's possible edges: each is fitted to half the health book, and scored on the other half.
/// </summary>
internal static class EdgeWeights
{
    private const int Splits = 5;

    private static readonly (string Name, Func<IntervalColumn, IntervalColumn, RowWeights, double>? Weight)[] Rivals =
    [
        ("likelihood of a Gaussian copula, as shipped", null),
        ("correlation of normal scores", (x, y, rows) => Math.Abs(new NormalScores(x, rows).Correlation(new(y, rows)))),
        ("Kendall's tau-b", (x, y, rows) => Math.Abs(Kendall.Tau(Ranks(x, rows), Ranks(y, rows)))),
        ("Spearman's rho", (x, y, rows) => Math.Abs(Spearman(Ranks(x, rows), Ranks(y, rows)))),
        ("tau of a fitted Gaussian copula", (x, y, rows) => Math.Abs(Fit(x, y, rows, ["gaussian"]).Copula.Kernel.KendallTau)),
        ("likelihood of the best family", (x, y, rows) => Fit(x, y, rows, null).LogLikelihood),
    ];

    public static void Compare()
    {
        if (RealData.SkipReason is { } reason)
        {
            Console.WriteLine(reason);
            return;
        }

        var book = LossTable.Health;
        var folds = Enumerable.Range(0, Splits).SelectMany(seed =>
        {
            var random = new Random(seed);
            var halves = Enumerable.Range(0, book.Rows).OrderBy(_ => random.Next()).Chunk((book.Rows + 1) / 2).Select(Observe).ToList();
            return new[] { (Fitted: halves[0], HeldOut: halves[1]), (Fitted: halves[1], HeldOut: halves[0]) };
        }).ToList();
        foreach (var (name, weight) in Rivals)
        {
            var scores = new List<double>();
            var seconds = Timing.Once(() => scores.AddRange(folds.Select(fold => HeldOut(weight, fold.Fitted, fold.HeldOut))));
            Timing.Report(
                name, seconds / folds.Count,
                $"held-out log-likelihood {scores.Average():F1}: {string.Join(' ', scores.Select(score => $"{score:F0}"))}");
        }

        Observations Observe(int[] rows) => Observations.Rank(
            book.Perils, Array.ConvertAll(book.Columns, column => Array.ConvertAll(rows, row => column[row])), null, Work.Default);
    }

    private static double HeldOut(
        Func<IntervalColumn, IntervalColumn, RowWeights, double>? weight, Observations fitted, Observations heldOut)
    {
        var fitter = new VineFitter(fitted, VineFitSettings.Default, Work.Default)
        {
            EdgeWeight = weight is null ? null : (x, y) => weight(x, y, fitted.Weights),
        };
        return new VineLikelihood(fitter.Fit().Vine, heldOut).Score(Work.Default).LogLikelihood;
    }

    // Each merged row is repeated as often as it occurred, and ranked by the middle of its interval.
    private static Codes Ranks(IntervalColumn column, RowWeights rows) => Codes.Of([.. column.Codes.OfRow.SelectMany(
        (code, row) => Enumerable.Repeat(Probability.Midpoint(column.Lower[code], column.UpperOf(code)).Value, (int)rows.Values[row]))]);

    private static double Spearman(Codes x, Codes y)
    {
        var (across, up) = (x.RankScores(), y.RankScores());
        return x.OfRow.Zip(y.OfRow).Sum(row => across[row.First] * up[row.Second]);
    }

    private static PairFit Fit(IntervalColumn x, IntervalColumn y, RowWeights rows, string[]? families)
    {
        var (first, second) = (new NormalScores(x, rows), new NormalScores(y, rows));
        return new FamilySelection(new(x, y, rows), rows, Criterion.Bic, first.RoughTau(second))
            .Choose([.. new FamilyChoice(families).CandidatesFor(first.Correlation(second) * Math.Sqrt(rows.EffectiveRows))], new(1))!;
    }
}
