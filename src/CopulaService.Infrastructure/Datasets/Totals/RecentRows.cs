namespace CopulaService.Infrastructure.Datasets.Totals;

/// <summary>The latest rows of a scan, for a subtotal whose first row nothing marks.</summary>
internal sealed class RecentRows(int columns, Arithmetic arithmetic)
{
    private const int Capacity = 1024;
    private const double Tolerance = 1e-4;

    private readonly double[] _values = new double[Capacity * columns];

    // Each column's latest amounts that are not zero, and their rows. Most cells of a book are
    // zero.
    private readonly (double Value, int Row)[] _amounts = new (double, int)[Capacity * columns];
    private readonly int[] _amountCounts = new int[columns];
    private int _count;

    public void Add(ReadOnlySpan<double> values)
    {
        values.CopyTo(_values.AsSpan(_count % Capacity * columns));
        for (var column = 0; column < values.Length; column++)
        {
            if (IsAmount(values[column]))
            {
                _amounts[column * Capacity + _amountCounts[column]++ % Capacity] = (
                    values[column],
                    _count
                );
            }
        }

        _count++;
    }

    /// <summary>
    /// The run of latest rows whose sums agree best with these values, or null if none does.
    /// </summary>
    public ColumnSum[]? BestRun(ReadOnlySpan<double> values, int mostRows)
    {
        var lead = values.Length - 1;
        while (lead >= 0 && !IsAmount(values[lead]))
        {
            lead--;
        }

        return
            lead >= 0
            && LongestRun(lead, values[lead], Math.Min(mostRows, Capacity)) is > 0 and var rows
            ? BestUpTo(values, lead, rows)
            : null;
    }

    private static bool IsAmount(double value) => Math.Abs(value) > 0;

    /// <summary>
    /// The most rows that sum to the target in one column, or 0. The walk is short, since it ends
    /// once the sum has passed the target.
    /// </summary>
    private int LongestRun(int column, double target, int mostRows)
    {
        var (sum, rows, count) = (0.0, 0, _amountCounts[column]);
        for (var terms = 0; sum < target * (1 + Tolerance); terms++)
        {
            var (value, row) =
                terms < Math.Min(count, Capacity)
                    ? _amounts[column * Capacity + (count - 1 - terms) % Capacity]
                    : (0, -1);
            if (terms > 1 && Math.Abs(sum - target) < Tolerance * target)
            {
                rows = Math.Min(mostRows, _count - row - 1);
            }

            if (row < 0 || _count - row > mostRows)
            {
                break;
            }

            sum += value;
        }

        return rows;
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
