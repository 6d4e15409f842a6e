namespace CopulaService.Infrastructure.Datasets.Totals;

/// <summary>The latest rows of a scan, for a subtotal whose first row nothing marks.</summary>
internal sealed class RecentRows(int columns, Arithmetic arithmetic)
{
    private const int Capacity = 1024;

    private readonly double[] _values = new double[Capacity * columns];
    private int _count;

    public void Add(ReadOnlySpan<double> values) =>
        values.CopyTo(_values.AsSpan(_count++ % Capacity * columns));

    /// <summary>
    /// The run of latest rows whose sums agree best with these values, or null if none does.
    /// </summary>
    public ColumnSum[]? BestRun(ReadOnlySpan<double> values, int mostRows)
    {
        var lead = values.LastIndexOfAnyExcept(0, double.NaN);
        if (lead < 0)
        {
            return null;
        }

        // One column finds where the run can start. The walk is short, since it ends once the sum
        // has passed the value.
        var (target, sum, terms, rows) = (values[lead], 0.0, 0, 0);
        for (var back = 1; back <= Math.Min(mostRows, Capacity) && sum < target * 1.0001; back++)
        {
            if (Row(back)[lead] is var value and (> 0 or < 0))
            {
                (sum, terms) = (sum + value, terms + 1);
            }

            rows = terms > 1 && Math.Abs(sum - target) < 1e-4 * target ? back : rows;
        }

        return rows == 0 ? null : BestUpTo(values, lead, rows);
    }

    // Rows with 0 in the leading column may or may not belong to the run, so the others decide.
    private ColumnSum[]? BestUpTo(ReadOnlySpan<double> values, int lead, int rows)
    {
        var (run, best, most) = (new ColumnSum[columns], (ColumnSum[]?)null, 0.0);
        for (var back = 1; back <= rows; back++)
        {
            ColumnSum.Add(run, Row(back));
            if (
                Arithmetic.IsNear(values[lead], run[lead].Sum)
                && arithmetic.WithSums(values, run).Digits is var digits
                && digits > most
            )
            {
                (best, most) = ([.. run], digits);
            }
        }

        return best;
    }

    private ReadOnlySpan<double> Row(int back) =>
        _values.AsSpan((_count - back) % Capacity * columns, columns);
}
