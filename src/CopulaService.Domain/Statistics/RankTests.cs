using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Statistics;

/// <summary>A test of independence.</summary>
/// <param name="Statistic">The statistic; null if the data cannot give one.</param>
/// <param name="PValue">The two-sided p-value; null with the statistic.</param>
internal sealed record TestResult(double? Statistic, double? PValue);

/// <summary>Kendall's tau-b and Spearman's rho, with p = (permutations at least as far from 0, plus 1)/(permutations + 1).</summary>
internal static class RankTests
{
    /// <param name="y">The variable with fewer distinct values, for speed.</param>
    public static (TestResult Kendall, TestResult Spearman) Of(Codes x, Codes y, int permutations, long seed, Work work)
    {
        if (x.Count < 2 || y.Count < 2)
        {
            return (new(null, null), new(null, null));
        }

        var (xScores, yScores) = (RankScores(x), RankScores(y));
        var observed = Statistics(y);
        var permuted = work.Select([.. Enumerable.Range(0, permutations)], permutation =>
        {
            var (random, codes) = (new RandomStream(seed).Substream(permutation), (int[])y.OfRow.Clone());
            for (var i = codes.Length - 1; i > 0; i--)
            {
                var j = random.NextIndex(i + 1);
                (codes[i], codes[j]) = (codes[j], codes[i]);
            }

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

        TestResult Test(Func<(double Tau, double Rho), double> statistic) => new(
            statistic(observed),
            (permuted.Count(pair => Math.Abs(statistic(pair)) >= Math.Abs(statistic(observed)) - 1e-12) + 1.0) / (permutations + 1));
    }

    // By code, mid-ranks that are centred and have a sum of squares of 1.
    private static double[] RankScores(Codes codes)
    {
        var (frequencies, below) = (codes.Frequencies(), 0);
        var centred = Array.ConvertAll(frequencies, count => (below += count) - (count + codes.OfRow.Length) / 2.0);
        var length = Math.Sqrt(centred.Zip(frequencies, (rank, count) => rank * rank * count).Sum());
        return Array.ConvertAll(centred, rank => rank / length);
    }
}
