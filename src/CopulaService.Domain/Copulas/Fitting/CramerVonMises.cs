using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Copulas.Fitting;

/// <summary>How the test of fit treats repeated amounts.</summary>
internal enum TieRule
{
    /// <summary>Maximum ranks, with each replicate given the data's ties.</summary>
    Max,

    /// <summary>
    /// The empirical copula of maximum ranks, evaluated at mid-ranks, with untied replicates.
    /// </summary>
    MidEvaluation,
}

/// <summary>
/// The Cramér-von Mises test of fit, with a p-value from a parametric bootstrap. The statistic is
/// S = Σ(Cₙ − C)² over the points rank/(n + 1), where Cₙ is the empirical copula and C the fitted
/// one.
/// </summary>
internal sealed class CramerVonMises(RankedPair data, TieRule ties)
{
    private readonly ProbabilityLanes[] _firsts = Points(data.First, ties);
    private readonly ProbabilityLanes[] _seconds = Points(data.Second, ties);
    private readonly double[] _empirical = EmpiricalCopula(data, ties);

    public double Statistic(PairCopula copula)
    {
        var kernel = copula.Kernel;
        var sum = 0.0;
        for (var i = 0; i < _firsts.Length; i++)
        {
            var cdf = kernel.Cdf(kernel.First(_firsts[i]), kernel.Second(_seconds[i]));
            for (var lane = 0; lane < Math.Min(Width, data.Rows - i * Width); lane++)
            {
                var gap = _empirical[i * Width + lane] - cdf[lane];
                sum += gap * gap;
            }
        }

        return double.IsFinite(sum)
            ? sum
            : throw new ArithmeticException(
                $"The cdf of {copula} has no value at some of the ranks."
            );
    }

    /// <summary>
    /// The p-value is (k + ½)/(replicates + 1), where k replicates have a statistic at least as
    /// large as the data's. Each replicate is drawn from the copula and refitted. Its random
    /// numbers depend only on the seed and its index, so neither the threads nor the other
    /// candidates change the result.
    /// </summary>
    public double PValue(
        PairCopula copula,
        Func<RankedPair, PairCopula> refit,
        int replicates,
        long seed,
        Work work
    )
    {
        var observed = Statistic(copula);
        var (firstPattern, secondPattern) = (TiePattern(data.First), TiePattern(data.Second));
        var exceedances = 0;
        work.For(replicates, replicate =>
        {
            var random = new RandomStream(seed).Substream(replicate);
            var (firsts, seconds) = (new Lanes[_firsts.Length], new Lanes[_firsts.Length]);
            PairSampler.Fill(copula, random, firsts, seconds);
            var drawn = new RankedPair(
                Ranked(firsts, firstPattern),
                Ranked(seconds, secondPattern)
            );
            if (new CramerVonMises(drawn, ties).Statistic(refit(drawn)) >= observed)
            {
                Interlocked.Increment(ref exceedances);
            }
        });
        return (exceedances + 0.5) / (replicates + 1);
    }

    private static ProbabilityLanes[] Points(Codes column, TieRule ties)
    {
        var byCode = new Probability[column.Count];
        var through = 0;
        foreach (var (code, frequency) in column.Frequencies().Index())
        {
            through += frequency;
            byCode[code] = Probability.Of(
                (ties == TieRule.Max ? through : through - (frequency - 1) / 2.0)
                    / (column.OfRow.Length + 1)
            );
        }

        var points = ProbabilityLanes.Allocate(column.OfRow.Length);
        Array.ConvertAll(column.OfRow, code => byCode[code]).CopyTo(points.Scalars());
        return points;
    }

    // For each row, the share of rows whose maximum ranks are at or below its point in both
    // columns. One sweep along the first column computes them all.
    private static double[] EmpiricalCopula(RankedPair data, TieRule ties)
    {
        var (firstLimits, secondLimits) = (Limits(data.First, ties), Limits(data.Second, ties));
        var (rows, seen, shares) = (
            data.First.SortedRows(),
            new FenwickTree(data.Second.Count),
            new double[data.Rows]
        );
        var added = 0;
        foreach (var row in rows)
        {
            while (
                added < rows.Length
                && data.First.OfRow[rows[added]] <= firstLimits[data.First.OfRow[row]]
            )
            {
                seen.Add(data.Second.OfRow[rows[added++]]);
            }

            shares[row] =
                (double)seen.CountAtMost(secondLimits[data.Second.OfRow[row]]) / rows.Length;
        }

        return shares;
    }

    // For each code, the highest code that the empirical copula counts at its point. A repeated
    // value's mid-rank is below its maximum rank, so at mid-ranks it does not count itself.
    private static int[] Limits(Codes column, TieRule ties) =>
        [
            .. column
                .Frequencies()
                .Select(
                    (frequency, code) =>
                        ties == TieRule.MidEvaluation && frequency > 1 ? code - 1 : code
                ),
        ];

    private static Codes Ranked(Lanes[] draws, int[] pattern)
    {
        var order = RadixSort.Order(draws.Scalars()[..pattern.Length]);
        var codes = new int[pattern.Length];
        for (var rank = 0; rank < order.Length; rank++)
        {
            codes[order[rank]] = pattern[rank];
        }

        return new(codes, pattern[^1] + 1);
    }

    // The code to give a replicate's value at each rank. Under the Max rule, this copies the data's
    // ties to the replicate.
    private int[] TiePattern(Codes column) =>
        [.. ties == TieRule.Max ? column.OfRow.Order() : Enumerable.Range(0, data.Rows)];
}
