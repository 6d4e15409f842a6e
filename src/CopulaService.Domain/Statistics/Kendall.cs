namespace CopulaService.Domain.Statistics;

internal static class Kendall
{
    /// <summary>
    /// Kendall's tau-b, computed in n log n steps. It is
    /// (concordant − discordant)/√((pairs − tied in x)(pairs − tied in y)).
    /// </summary>
    public static double Tau(Codes x, Codes y)
    {
        var both = x.ThenBy(y);

        // In order of (x, y), a row is discordant with each earlier row of larger y.
        var seen = new FenwickTree(y.Count);
        var (discordant, earlier) = (0L, 0);
        foreach (var row in both.SortedRows())
        {
            discordant += earlier++ - seen.CountAtMost(y.OfRow[row]);
            seen.Add(y.OfRow[row]);
        }

        var (pairs, tiedInX, tiedInY) = (Pairs(earlier), TiedPairs(x), TiedPairs(y));
        return (pairs - tiedInX - tiedInY + TiedPairs(both) - 2 * discordant)
            / Math.Sqrt((double)(pairs - tiedInX) * (pairs - tiedInY));
    }

    private static long Pairs(int count) => (long)count * (count - 1) / 2;

    private static long TiedPairs(Codes codes) =>
        codes.AllDistinct ? 0 : codes.Frequencies().Sum(Pairs);
}
