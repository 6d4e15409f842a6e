namespace CopulaService.Infrastructure.Datasets.Totals;

/// <summary>
/// The blocks of rows that the next row of a scan could be the total of. One starts at the top of
/// the table, and one after each total so far, so subtotals may nest.
/// </summary>
/// <param name="running">The scan's sums over all the rows so far.</param>
internal sealed class Blocks(ColumnSum[] running, Arithmetic arithmetic)
{
    private const int MostStarts = 256;

    // The running sums at each start, plus the rows left out since, which belong to no block.
    private readonly List<ColumnSum[]> _starts = [new ColumnSum[running.Length]];

    /// <summary>The rows since the last that was left out.</summary>
    public ColumnSum[] Current => ColumnSum.Between(_starts[^1], running);

    /// <summary>The block of the latest total.</summary>
    public ColumnSum[]? Totalled { get; private set; }

    /// <summary>The block that agrees best with the values, of those that come near them.</summary>
    /// <param name="followsTotal">Only a row that follows a total can sum several earlier
    /// blocks.</param>
    public ColumnSum[]? Best(ReadOnlySpan<double> values, bool followsTotal, out int start)
    {
        var (best, most) = ((ColumnSum[]?)null, double.NegativeInfinity);
        start = _starts.Count - 1;
        for (var index = start; index >= 0; index = followsTotal || index == 0 ? index - 1 : 0)
        {
            if (ComesNear(values, _starts[index]))
            {
                var block = ColumnSum.Between(_starts[index], running);
                if (arithmetic.WithSums(values, block).Digits is var digits && digits > most)
                {
                    (best, most, start) = (block, digits, index);
                }
            }
        }

        return best;
    }

    /// <summary>Takes the next row as the total of a block, which began at this start.</summary>
    public void Close(ReadOnlySpan<double> values, ColumnSum[] block, int start)
    {
        _starts.RemoveRange(start + 1, _starts.Count - start - 1);
        if (_starts.Count == MostStarts)
        {
            _starts.RemoveAt(1);
        }

        _starts.Add([.. running]);
        Totalled = block;
        LeaveOut(values);
    }

    public void LeaveOut(ReadOnlySpan<double> values)
    {
        foreach (var start in _starts)
        {
            ColumnSum.Add(start, values);
        }
    }

    private bool ComesNear(ReadOnlySpan<double> values, ColumnSum[] start)
    {
        for (var column = 0; column < values.Length; column++)
        {
            if (Arithmetic.IsNear(values[column], running[column].Sum - start[column].Sum))
            {
                return true;
            }
        }

        return false;
    }
}
