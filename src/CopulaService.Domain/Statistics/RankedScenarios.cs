namespace CopulaService.Domain.Statistics;

/// <summary>
/// Simulated amounts, both in scenario order and sorted, with each scenario's sorted position.
/// </summary>
internal sealed class RankedScenarios
{
    public RankedScenarios(double[] amounts)
    {
        Amounts = amounts;
        Sorted = RadixSort.Sorted(amounts, out var order);
        SortedPositions = new int[order.Length];
        for (var place = 0; place < order.Length; place++)
        {
            SortedPositions[order[place]] = place;
        }
    }

    public double[] Amounts { get; }

    public double[] Sorted { get; }

    /// <summary>Where each scenario is in <see cref="Sorted"/>.</summary>
    public int[] SortedPositions { get; }

    public double ValueAtRisk(double level) =>
        Sorted[OrderStatistics.Rank(Sorted.Length, level) - 1];

    /// <summary>
    /// The mean excess of the few largest amounts over the next largest, which measures the scale
    /// of the far tail. It is 0 if they are all equal.
    /// </summary>
    public double MeanExcess()
    {
        var largest = Sorted[^Math.Min(TailLevels.FewScenarios + 1, Sorted.Length)..];
        return largest
            .Select(amount => amount - largest[0])
            .Where(excess => excess > 0)
            .DefaultIfEmpty()
            .Average();
    }
}
