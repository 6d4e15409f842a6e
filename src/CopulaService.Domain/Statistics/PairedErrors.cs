using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Statistics;

/// <summary>
/// The simulation error of a − slope × b, where a and b are a risk measure of two runs on the same
/// random numbers. A slope of 1 gives the error of their difference, and a slope of a/b gives b
/// times the error of their ratio.
/// </summary>
internal sealed class PairedErrors(RankedScenarios first, RankedScenarios second)
{
    private const int MostResamples = 400;
    private const int FewestResamples = 100;
    private const int UsualDraws = 1_000_000;

    /// <summary>99% of a normal law lies within this many standard deviations.</summary>
    private const double NormalReach = 2.576;

    private readonly int _count = first.Sorted.Length;

    /// <summary>
    /// By a paired bootstrap: each resample draws whole scenarios, for both runs at once.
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

        // A quantile that jumps between a few amounts misses rarely but widely, which a root mean
        // square hides. So the error must also span 99% of the misses.
        Array.Sort(misses);
        var spread = misses.Aggregate(double.Hypot) / Math.Sqrt(misses.Length);
        var reach = misses[OrderStatistics.Rank(misses.Length, 0.99) - 1] / NormalReach;

        // Where the runs agree, a rare difference may have been missed. One would move a rank.
        var agreeing = near.Count(pair =>
            first.Amounts[pair.Scenario] == second.Amounts[pair.Scenario]
        );
        var step = Math.Max(window.Step(first.Sorted), slope * window.Step(second.Sorted));
        return Math.Max(Math.Max(spread, reach), step * agreeing / near.Count);
    }

    /// <summary>
    /// TVaR = VaR + E[max(X − VaR, 0)]/(1 − level). To first order an error in VaR cancels from
    /// that, which leaves the error of a mean.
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

    // Only scenarios near a quantile need drawing one by one. The rest are counted, by the side of
    // the window on which each run has them, so a resample costs √n and not n.
    private (List<Slotted> Near, int[] Far) Classify(QuantileWindow window)
    {
        var (near, far) = (new List<Slotted>(), new int[4]);
        for (var scenario = 0; scenario < _count; scenario++)
        {
            var one = window.SlotOf(first.Places[scenario]);
            var other = window.SlotOf(second.Places[scenario]);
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
