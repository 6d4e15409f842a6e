namespace CopulaService.Domain.Statistics;

/// <summary>Finds which of n ascending values estimate a quantile. Ranks run from 1 to n.</summary>
internal static class OrderStatistics
{
    /// <summary>
    /// level·n, rounded to a whole number if it misses one only by rounding error. For example,
    /// 0.07·100 is 7.000000000000001 in doubles.
    /// </summary>
    public static double Position(int count, double level)
    {
        var position = level * count;
        return Math.Abs(position - Math.Round(position)) <= 1e-15 * position
            ? Math.Round(position)
            : position;
    }

    /// <summary>The rank of the lower quantile.</summary>
    public static int Rank(int count, double level) => (int)Math.Ceiling(Position(count, level));

    /// <summary>
    /// Two ranks whose values enclose the true quantile with at least the given confidence. This
    /// holds for any distribution, because the number of values below the quantile is binomial. A
    /// rank of 0 or n + 1 means that the sample is too small to bound that side.
    /// </summary>
    public static (int Lower, int Upper) Interval(int count, double level, double confidence)
    {
        // Binomial probabilities relative to the mode's, as far out as they matter.
        var mode = Math.Min((int)((count + 1.0) * level), count);
        var reach = (int)(8 * Math.Sqrt(count * level * (1 - level))) + 16;
        var (first, last) = (Math.Max(mode - reach, 0), Math.Min(mode + reach, count));
        var odds = level / (1 - level);
        var mass = new double[last - first + 1];
        mass[mode - first] = 1;
        for (var k = mode; k < last; k++)
        {
            mass[k + 1 - first] = mass[k - first] * (odds * (count - k) / (k + 1));
        }

        for (var k = mode; k > first; k--)
        {
            mass[k - 1 - first] = mass[k - first] * (k / (odds * (count - k + 1)));
        }

        var allowed = mass.Sum() * (1 - confidence) / 2;
        return (
            first + CountWithin(mass, allowed),
            last + 1 - CountWithin(Enumerable.Reverse(mass), allowed)
        );
    }

    private static int CountWithin(IEnumerable<double> masses, double allowed) =>
        masses.TakeWhile(mass => (allowed -= mass) >= 0).Count();
}
