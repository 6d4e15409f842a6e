using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Simulations;

/// <summary>
/// Widens the errors of formulas that combine reordered variables. Reordering changes no value, so
/// the mean of a + b keeps the sampling errors of a and b however well they offset each other in
/// each simulation, and the spread of a + b can hide most of its error. Small reruns of the steps,
/// on resampled sources, show the error as it is.
/// </summary>
internal static class ReorderingErrors
{
    private const int Reruns = 64;
    private const int MostRows = 1024;

    /// <summary>
    /// A deviation from 64 reruns is itself unsure by 9%, so an interval adds two of those.
    /// </summary>
    private const double Margin = 1.18;

    /// <summary>The rows that the reruns of so many simulations have in all.</summary>
    public static int RowsFor(int simulations) => Reruns * Math.Min(simulations, MostRows);

    public static void Widen(
        Dictionary<Variable, LossSummary> summaries,
        SimulationPlan plan,
        SimulationTable table,
        Work work
    )
    {
        var variables = plan.Recombined;
        if (variables.Count == 0)
        {
            return;
        }

        var rows = RowsFor(table.Simulations) / Reruns;
        var reruns = work.Select([.. Enumerable.Range(0, Reruns)], number =>
        {
            var rerun = plan.Rerun(table, rows, number, work.Unreported with { Threads = 1 });
            return variables.ConvertAll(variable =>
                Read(rerun.Values(variable), summaries[variable])
            );
        });
        foreach (var (i, variable) in variables.Index())
        {
            summaries[variable] = Widened(
                summaries[variable],
                table.Values(variable),
                rows,
                [.. reruns.Select(rerun => rerun[i])]
            );
        }
    }

    private static Reading Read(Span<double> values, LossSummary summary)
    {
        var shares = new double[summary.Levels.Count];
        for (var level = 0; level < shares.Length; level++)
        {
            var (valueAtRisk, above) = (summary.Levels[level].Var, 0);
            foreach (var value in values)
            {
                above += value > valueAtRisk ? 1 : 0;
            }

            shares[level] = (double)above / values.Length;
        }

        return new(Estimate.OfReplicates(values).Value, shares);
    }

    private static LossSummary Widened(
        LossSummary summary,
        Span<double> values,
        int rows,
        Reading[] readings
    )
    {
        // A rerun pairs values anew, so it can meet a division by zero that the simulation did not.
        var error =
            PerRow(readings.Select(reading => reading.Mean).Where(double.IsFinite))
            / Math.Sqrt(values.Length);
        var levels = summary.Levels.ToArray();
        double[]? sorted = null;
        for (var i = 0; i < levels.Length; i++)
        {
            // The usual interval takes the count above the value at risk to be binomial.
            double[] shares = [.. readings.Select(reading => reading.SharesAbove[i])];
            var stretch = PerRow(shares) / Math.Sqrt(shares.Average() * (1 - shares.Average()));
            if (stretch > 1)
            {
                sorted ??= RadixSort.Sorted(values);
                levels[i] = LevelSummary.Of(sorted, levels[i].Level, Margin * stretch);
            }
        }

        error = Math.Max(double.IsFinite(error) ? error : 0, summary.StandardError);
        return summary with { StandardError = error, Levels = levels };

        // The deviation that independent rows would need for their means to vary as these do.
        double PerRow(IEnumerable<double> means)
        {
            double[] all = [.. means];
            return Estimate.OfReplicates(all).StandardError * Math.Sqrt(all.Length * rows);
        }
    }

    /// <summary>
    /// One rerun's mean, and its share of values above each of the simulation's values at risk.
    /// </summary>
    private sealed record Reading(double Mean, double[] SharesAbove);
}
