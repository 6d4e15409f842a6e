using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Statistics;

/// <summary>A test of independence.</summary>
/// <param name="Statistic">The statistic; null if the data cannot give one.</param>
/// <param name="PValue">The two-sided p-value; null with the statistic.</param>
internal sealed record TestResult(double? Statistic, double? PValue);

/// <summary>
/// Permutation tests of Kendall's tau-b and Spearman's rho. The p-value is (k + 1)/(n + 1), where k
/// of the n permutations give a statistic at least as far from 0 as the observed one.
/// </summary>
internal static class RankTests
{
    /// <param name="y">The variable with fewer distinct values, for speed.</param>
    public static (TestResult Kendall, TestResult Spearman) Of(
        Codes x,
        Codes y,
        int permutations,
        long seed,
        Work work
    )
    {
        if (x.Count < 2 || y.Count < 2)
        {
            return (new(null, null), new(null, null));
        }

        var (xScores, yScores) = (x.RankScores(), y.RankScores());
        var observed = Statistics(y);
        var permuted = work.Select([.. Enumerable.Range(0, permutations)], permutation =>
        {
            var codes = (int[])y.OfRow.Clone();
            new RandomStream(seed).Substream(permutation).Shuffle(codes);
            return Statistics(y with { OfRow = codes });
        });
        return (Test(pair => pair.Tau), Test(pair => pair.Rho));

        (double Tau, double Rho) Statistics(Codes codes)
        {
            var rho = 0.0;
            for (var row = 0; row < codes.OfRow.Length; row++)
            {
                rho += xScores[x.OfRow[row]] * yScores[codes.OfRow[row]];
            }

            return (Kendall.Tau(x, codes), rho);
        }

        TestResult Test(Func<(double Tau, double Rho), double> statistic) =>
            new(
                statistic(observed),
                (
                    permuted.Count(pair =>
                        Math.Abs(statistic(pair)) >= Math.Abs(statistic(observed)) - 1e-12
                    ) + 1.0
                ) / (permutations + 1)
            );
    }
}
