namespace CopulaService.Domain.Statistics;

/// <summary>
/// The range of sorted scenarios in which a bootstrap resample's quantile can fall. Each position
/// in this window has a slot that counts how often it is drawn. The first slot counts all the
/// positions below the window, and the last slot all those above.
/// </summary>
internal readonly struct QuantileWindow
{
    private readonly int _rank;
    private readonly int _first;
    private readonly int _last;

    public QuantileWindow(int count, double level)
    {
        // The number of draws below the quantile is binomial. The window reaches five of its
        // standard deviations to each side.
        var reach = (int)(5 * Math.Sqrt(count * level * (1 - level))) + 4;
        _rank = OrderStatistics.Rank(count, level);
        (_first, _last) = (Math.Max(_rank - 1 - reach, 0), Math.Min(_rank - 1 + reach, count - 1));
    }

    public int Slots => _last - _first + 3;

    public int SlotOf(int place) => Math.Clamp(place - _first + 1, 0, Slots - 1);

    public bool Holds(int slot) => slot > 0 && slot < Slots - 1;

    /// <summary>The mean step from one amount in the window to the next.</summary>
    public double Step(double[] sorted) => (sorted[_last] - sorted[_first]) / (_last - _first);

    /// <summary>
    /// The quantile of a resample with these counts, minus the quantile of the original scenarios.
    /// </summary>
    public double Shift(double[] sorted, int[] counts)
    {
        var slot = 0;
        for (var drawn = counts[0]; drawn < _rank; drawn += counts[slot])
        {
            slot++;
        }

        return sorted[Math.Clamp(_first + slot - 1, _first, _last)] - sorted[_rank - 1];
    }
}
