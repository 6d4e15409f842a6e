using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Simulations;

/// <summary>
/// Widens the standard errors of formulas that combine variables which a copula has reordered.
///
/// Reordering changes no value, so the mean of a + b keeps the full sampling errors of a and b. If
/// the copula makes a and b offset each other, a + b varies little, and the usual standard error is
/// far too small. So the steps are rerun on small bootstrap samples of the source variables, and
/// the spread between the reruns measures the true error.
/// </summary>
internal static class ReorderingErrors
{
    private const int Reruns = 64;
    private const int MostRows = 1024;

    /// <summary>
    /// A standard deviation from 64 reruns has an error of 9% itself, so intervals are widened by
    /// twice that.
    /// </summary>
    private const double Margin = 1.18;

    /// <summary>
    /// The total number of rows in all the reruns, for a run of this many simulations.
    /// </summary>
    public static int RowsFor(int simulations) => Reruns * Math.Min(simulations, MostRows);

    public static void Widen(
        Dictionary<Variable, LossSummary> summaries,
        SimulationPlan plan,
        SimulationTable table,
        Work work
    )
    {
        var variables = plan.FormulasOfReordered;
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
                table.EvidenceOf(variable),
                rows,
                [.. reruns.Select(rerun => rerun[i])]
            );
        }
    }

    private static RerunSummary Read(Span<double> values, LossSummary summary)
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
        Evidence evidence,
        int rows,
        RerunSummary[] reruns
    )
    {
        // A rerun pairs values anew, so it can meet a division by zero that the simulation did not.
        var error =
            ImpliedDeviation(reruns.Select(reading => reading.Mean).Where(double.IsFinite))
            / Math.Sqrt(evidence.IndependentYears);
        var levels = summary.Levels.ToArray();
        double[]? sorted = null;
        for (var i = 0; i < levels.Length; i++)
        {
            // The usual interval assumes that the count above the value at risk is binomial. The
            // stretch is how much more than that it varies between the reruns.
            double[] shares = [.. reruns.Select(reading => reading.SharesAbove[i])];
            var stretch =
                ImpliedDeviation(shares) / Math.Sqrt(shares.Average() * (1 - shares.Average()));
            if (stretch > 1)
            {
                sorted ??= RadixSort.Sorted(values);
                levels[i] = evidence.AtLevel(sorted, levels[i].Level, Margin * stretch);
            }
        }

        error = Math.Max(double.IsFinite(error) ? error : 0, summary.StandardError);
        return summary with { StandardError = error, Levels = levels };

        // The standard deviation that independent rows would need to have, for their means to vary
        // as much as these do.
        double ImpliedDeviation(IEnumerable<double> means)
        {
            double[] all = [.. means];
            return Estimate.OfReplicates(all).StandardError * Math.Sqrt(all.Length * rows);
        }
    }

    /// <summary>
    /// One rerun's mean, and its share of values above each of the simulation's values at risk.
    /// </summary>
    private sealed record RerunSummary(double Mean, double[] SharesAbove);
}
