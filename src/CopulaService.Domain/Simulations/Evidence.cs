using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Simulations;

/// <summary>What a table's losses are. The numbers are those of EPCalc in ORD.</summary>
internal enum LossBasis
{
    AnalyticalMeans = 1,
    Samples = 2,
    SampleMeans = 4,
}

/// <summary>
/// How much a variable's simulations can show. Those that repeat the periods of a table show no
/// more than the table does.
/// </summary>
/// <param name="IndependentYears">The number of draws on which errors are based.</param>
/// <param name="LongestReturnPeriod">One over the chance of the rarest year.</param>
internal sealed record Evidence(
    int IndependentYears,
    double LongestReturnPeriod,
    LossBasis Basis = LossBasis.Samples
)
{
    public static Evidence Weaker(Evidence first, Evidence second) =>
        new(
            Math.Min(first.IndependentYears, second.IndependentYears),
            Math.Min(first.LongestReturnPeriod, second.LongestReturnPeriod),
            first.Basis == second.Basis ? first.Basis : LossBasis.Samples
        );

    /// <param name="eventSize">What an event that was missed might add to a simulation.</param>
    public LossSummary Summarise(double[] sorted, IReadOnlyList<double> levels, double eventSize)
    {
        var summary = LossSummary.OfSorted(sorted, levels);
        var repeats = (double)sorted.Length / IndependentYears;

        // For a table that is repeated whole, this is the error of the table itself.
        var error =
            repeats > 1
                ? summary.StandardError
                    * Math.Sqrt((sorted.Length - 1.0) / Math.Max(IndependentYears - 1, 1))
                : summary.StandardError;
        return summary with
        {
            StandardError = RareEvents.ErrorOfMean(sorted, error, eventSize * repeats),
            Levels =
                repeats > 1 ? [.. levels.Select(level => AtLevel(sorted, level))] : summary.Levels,
        };
    }

    /// <summary>The risk measures, with the interval that the independent years allow.</summary>
    /// <param name="stretch">The factor by which to widen the interval, in ranks.</param>
    public LevelSummary AtLevel(double[] sorted, double level, double stretch = 1)
    {
        var summary = LevelSummary.Of(sorted, level, stretch);
        if (IndependentYears >= sorted.Length)
        {
            return summary;
        }

        var thinned = new double[IndependentYears];
        for (var i = 0; i < thinned.Length; i++)
        {
            thinned[i] = sorted[(int)((i + 0.5) * sorted.Length / thinned.Length)];
        }

        double[] ends =
        [
            .. summary.VarInterval,
            .. LevelSummary.Of(thinned, level, stretch).VarInterval,
        ];
        return summary with { VarInterval = [ends.Min(), ends.Max()] };
    }
}
