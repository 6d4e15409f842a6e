using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Statistics;

internal static class RankShares
{
    /// <summary>
    /// Each value's rank, scaled into (0, 1). Ties are broken at random, or the order of rows would look like dependence.
    /// </summary>
    public static double[] Of(double[] values, RandomStream ties)
    {
        int[] shuffled = [.. Enumerable.Range(0, values.Length)];
        ties.Shuffle(shuffled);
        var order = RadixSort.Order(Array.ConvertAll(shuffled, row => values[row]));
        var shares = new double[values.Length];
        for (var rank = 0; rank < shares.Length; rank++)
        {
            shares[shuffled[order[rank]]] = (rank + 0.5) / shares.Length;
        }

        return shares;
    }
}
