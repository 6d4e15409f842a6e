namespace CopulaService.Domain.Statistics;

internal static class Kendall
{
    /// <summary>Kendall's tau-b = (concordant − discordant)/√((pairs − tied in x)(pairs − tied in y)), in n log n steps.</summary>
    public static double Tau(Codes x, Codes y)
    {
        var both = x.ThenBy(y);

        // In order of (x, y), a row is discordant with each earlier row of larger y. A Fenwick tree counts the others.
        var seen = new int[y.Count + 1];
        var (discordant, earlier) = (0L, 0);
        foreach (var row in both.SortedRows())
        {
            discordant += earlier++;
            for (var i = y.OfRow[row] + 1; i > 0; i &= i - 1)
            {
                discordant -= seen[i];
            }

            for (var i = y.OfRow[row] + 1; i < seen.Length; i += i & -i)
            {
                seen[i]++;
            }
        }

        var (pairs, tiedInX, tiedInY) = (Pairs(earlier), TiedPairs(x), TiedPairs(y));
        return (pairs - tiedInX - tiedInY + TiedPairs(both) - 2 * discordant) / Math.Sqrt((double)(pairs - tiedInX) * (pairs - tiedInY));
    }

    private static long Pairs(int count) => (long)count * (count - 1) / 2;

    private static long TiedPairs(Codes codes) => codes.AllDistinct ? 0 : codes.Frequencies().Sum(Pairs);
}
