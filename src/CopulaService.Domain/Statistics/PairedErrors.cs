using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Statistics;

/// <summary>
/// The simulation error of a − slope × b, where a and b are the same risk measure from two runs
/// that share their random numbers. A slope of 1 gives the error of the difference. A slope of a/b
/// gives b times the error of the ratio.
/// </summary>
internal sealed class PairedErrors(RankedScenarios first, RankedScenarios second)
{
    private const int MostResamples = 400;
    private const int FewestResamples = 100;
    private const int UsualDraws = 1_000_000;

    /// <summary>99% of a normal distribution lies within this many standard deviations.</summary>
    private const double NormalReach = 2.576;

    private readonly int _count = first.Sorted.Length;

    /// <summary>
    /// The error for value at risk, by a paired bootstrap. Each resample takes the same scenarios
    /// from both runs.
    /// </summary>
    public double OfValueAtRisk(double level, double slope)
    {
        var window = new QuantileWindow(_count, level);
        var (near, far) = Classify(window);
        var random = new RandomStream(0);
        var (firstCounts, secondCounts) = (new int[window.Slots], new int[window.Slots]);
        var misses = new double[
            Math.Clamp(UsualDraws / near.Count, FewestResamples, MostResamples)
        ];
        for (var resample = 0; resample < misses.Length; resample++)
        {
            Resample(near, far, random, firstCounts, secondCounts);
            var firstShift = window.Shift(first.Sorted, firstCounts);
            var secondShift = window.Shift(second.Sorted, secondCounts);
            misses[resample] = Math.Abs(firstShift - slope * secondShift);
        }

        // When a quantile jumps between a few amounts, its errors are rare but large, and their
        // root mean square understates them. So the error must also be large enough for a 99%
        // normal interval to cover 99% of the resamples.
        Array.Sort(misses);
        var spread = misses.Aggregate(double.Hypot) / Math.Sqrt(misses.Length);
        var reach = misses[OrderStatistics.Rank(misses.Length, 0.99) - 1] / NormalReach;

        // Where the two runs agree, the sample may have missed a rare scenario in which they
        // differ. One such scenario would move the quantile by one rank, so that step sets a lower
        // limit.
        var agreeing = near.Count(pair =>
            first.Amounts[pair.Scenario] == second.Amounts[pair.Scenario]
        );
        var step = Math.Max(window.Step(first.Sorted), slope * window.Step(second.Sorted));
        return Math.Max(Math.Max(spread, reach), step * agreeing / near.Count);
    }

    /// <summary>
    /// The error for tail value at risk, TVaR = VaR + E[max(X − VaR, 0)]/(1 − level). To first
    /// order, an error in VaR cancels between the two terms. What remains is the error of a mean.
    /// </summary>
    public double OfTailValueAtRisk(double level, double slope)
    {
        var (firstVar, secondVar) = (first.ValueAtRisk(level), second.ValueAtRisk(level));
        var excesses = new double[_count];
        for (var scenario = 0; scenario < _count; scenario++)
        {
            excesses[scenario] =
                Math.Max(first.Amounts[scenario] - firstVar, 0)
                - slope * Math.Max(second.Amounts[scenario] - secondVar, 0);
        }

        var error = Estimate.OfReplicates(excesses).StandardError;
        return RareEvents.ErrorOfMean(excesses, error, first.MeanExcess()) / (1 - level);
    }

    // Only scenarios near either run's quantile need to be drawn one by one. The rest fall into
    // four groups, by whether they are below or above the window in each run, and only the groups'
    // counts are drawn. So a resample costs about √n steps instead of n.
    private (List<Slotted> Near, int[] Far) Classify(QuantileWindow window)
    {
        var (near, far) = (new List<Slotted>(), new int[4]);
        for (var scenario = 0; scenario < _count; scenario++)
        {
            var one = window.SlotOf(first.SortedPositions[scenario]);
            var other = window.SlotOf(second.SortedPositions[scenario]);
            if (window.Holds(one) || window.Holds(other))
            {
                near.Add(new(scenario, one, other));
            }
            else
            {
                far[(one == 0 ? 0 : 2) + (other == 0 ? 0 : 1)]++;
            }
        }

        return (near, far);
    }

    // A multinomial draw: a binomial for each far group in turn, and then the near scenarios.
    private void Resample(
        List<Slotted> near,
        int[] far,
        RandomStream random,
        int[] firstCounts,
        int[] secondCounts
    )
    {
        Array.Clear(firstCounts);
        Array.Clear(secondCounts);
        var (draws, scenarios) = (_count, _count);
        for (var group = 0; group < far.Length; group++)
        {
            var share = (double)far[group] / scenarios;
            var drawn = far[group] == 0 ? 0 : (int)random.NextBinomial(draws, share);
            firstCounts[group < 2 ? 0 : ^1] += drawn;
            secondCounts[group % 2 == 0 ? 0 : ^1] += drawn;
            (draws, scenarios) = (draws - drawn, scenarios - far[group]);
        }

        for (; draws > 0; draws--)
        {
            var pair = near[random.NextIndex(near.Count)];
            firstCounts[pair.FirstSlot]++;
            secondCounts[pair.SecondSlot]++;
        }
    }

    private readonly record struct Slotted(int Scenario, int FirstSlot, int SecondSlot);
}
