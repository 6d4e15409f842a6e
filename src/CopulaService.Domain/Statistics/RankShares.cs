using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Statistics;

/// <summary>
/// Ranks values, breaking ties at random. If ties kept their row order, two columns with many ties
/// would appear to be dependent.
/// </summary>
internal static class RankShares
{
    /// <summary>Each value's rank, scaled into (0, 1).</summary>
    public static double[] Of(double[] values, RandomStream ties)
    {
        var order = Order(values, ties);
        var shares = new double[values.Length];
        for (var rank = 0; rank < shares.Length; rank++)
        {
            shares[order[rank]] = (rank + 0.5) / shares.Length;
        }

        return shares;
    }

    /// <summary>The positions of the values, from the smallest up.</summary>
    public static int[] Order(ReadOnlySpan<double> values, RandomStream ties)
    {
        var shuffled = ties.Permutation(values.Length);
        var keys = new double[values.Length];
        for (var i = 0; i < keys.Length; i++)
        {
            keys[i] = values[shuffled[i]];
        }

        var order = RadixSort.Order(keys);
        for (var rank = 0; rank < order.Length; rank++)
        {
            order[rank] = shuffled[order[rank]];
        }

        return order;
    }
}
