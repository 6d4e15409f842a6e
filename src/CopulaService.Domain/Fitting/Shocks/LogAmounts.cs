using CopulaService.Domain.Fitting.Recorded;

namespace CopulaService.Domain.Fitting.Shocks;

/// <summary>
/// The logarithms of a peril's amounts, relative to any predictions. A severity shock adds the same
/// to each, and a heavy tail does little to their mean.
/// </summary>
internal static class LogAmounts
{
    /// <summary>
    /// Whether deductibles or limits cut the amounts, so that a shock does not simply scale them.
    /// </summary>
    public static bool AreCut(RecordedLosses losses) =>
        losses.Recording is not { Deductibles: null, Limits: null };

    /// <summary>Each row's, less their mean. A row with no claim has no slope.</summary>
    public static RowResidual[] Of(RecordedLosses losses)
    {
        // The logarithm of an average rises with the number of claims in it. Rows are compared only
        // with those of about the same count, or a frequency shock would pass for a severity one.
        var rows = new RowResidual[losses.Paid.Length];
        foreach (
            var alike in losses.PaidRows.GroupBy(row => (int)(2 * Math.Log2(losses.Count(row))))
        )
        {
            int[] members = [.. alike];
            var mean = RecordedLosses.Total(members, LogOf) / members.Length;
            Array.ForEach(members, row => rows[row] = new(LogOf(row) - mean, 1, 1));
        }

        return rows;

        double LogOf(int row) =>
            Math.Log(losses.Paid[row]) - Math.Log(losses.Count(row) * losses.Scale(row, 1));
    }

    /// <summary>The same, less an effect for each cell.</summary>
    public static RowResidual[] Less(this RowResidual[] rows, YearTable table, double[] effects) =>
        [
            .. rows.Zip(table.ByRow(effects), (row, effect) =>
                row with
                {
                    Value = row.Value - row.Slope * effect,
                }
            ),
        ];
}
