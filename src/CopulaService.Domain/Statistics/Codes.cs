namespace CopulaService.Domain.Statistics;

/// <summary>
/// The dense ranks of a column. A row's code is the position of its value among the distinct values
/// in ascending order. For example, 5, 0, 9, 0 has the codes 1, 0, 2, 0 and a count of 3.
/// </summary>
internal sealed record Codes(int[] OfRow, int Count)
{
    public bool AllDistinct => Count == OfRow.Length;

    public static Codes Of(ReadOnlySpan<double> values)
    {
        // Most losses are zero, and need no sorting.
        var zeros = values.Count(0.0);
        var keys = new double[values.Length - zeros + Math.Min(zeros, 1)];
        var rows = new int[keys.Length];
        var firstZero = values.IndexOf(0.0);
        for (int row = 0, next = 0; row < values.Length; row++)
        {
            if (values[row] != 0 || row == firstZero)
            {
                (keys[next], rows[next++]) = (values[row], row);
            }
        }

        keys = RadixSort.Sorted(keys, out var order);
        var codes = new int[values.Length];
        var count = 0;
        for (var i = 0; i < keys.Length; i++)
        {
            count += i == 0 || keys[i] != keys[i - 1] ? 1 : 0;
            codes[rows[order[i]]] = count - 1;
        }

        for (var row = 0; row < values.Length && zeros > 1; row++)
        {
            codes[row] = values[row] == 0 ? codes[firstZero] : codes[row];
        }

        return new(codes, count);
    }

    /// <summary>Codes of the pairs (this, other), ordered by this and then by the other.</summary>
    public Codes ThenBy(Codes other)
    {
        if (AllDistinct)
        {
            return this;
        }

        var codes = new int[OfRow.Length];
        var (count, previous) = (0, -1);
        foreach (var row in SortedRows(other.SortedRows()))
        {
            count +=
                previous < 0
                || OfRow[row] != OfRow[previous]
                || other.OfRow[row] != other.OfRow[previous]
                    ? 1
                    : 0;
            (codes[row], previous) = (count - 1, row);
        }

        return new(codes, count);
    }

    /// <summary>
    /// The row numbers in ascending order of code. Rows with equal codes stay in the order of
    /// <paramref name="rows"/> or, if that is null, in their original order.
    /// </summary>
    public int[] SortedRows(int[]? rows = null)
    {
        var next = Frequencies();
        for (int code = 0, start = 0; code < Count; code++)
        {
            (next[code], start) = (start, start + next[code]);
        }

        var sorted = new int[OfRow.Length];
        for (var i = 0; i < sorted.Length; i++)
        {
            var row = rows is null ? i : rows[i];
            sorted[next[OfRow[row]]++] = row;
        }

        return sorted;
    }

    public int[] Frequencies()
    {
        var frequencies = new int[Count];
        foreach (var code in OfRow)
        {
            frequencies[code]++;
        }

        return frequencies;
    }

    /// <summary>How often each code occurs among the rows that are not marked.</summary>
    public int[] FrequenciesWithout(bool[] marked)
    {
        var frequencies = new int[Count];
        for (var row = 0; row < OfRow.Length; row++)
        {
            frequencies[OfRow[row]] += marked[row] ? 0 : 1;
        }

        return frequencies;
    }

    /// <summary>
    /// The mid-rank of each code, centred and scaled so that the squares sum to 1 over the rows.
    /// The dot product of two columns' scores is then Spearman's rho.
    /// </summary>
    public double[] RankScores()
    {
        var (frequencies, scores) = (Frequencies(), new double[Count]);
        var (below, squares) = (0, 0.0);
        for (var code = 0; code < Count; below += frequencies[code++])
        {
            scores[code] = below + (frequencies[code] - OfRow.Length) / 2.0;
            squares += frequencies[code] * scores[code] * scores[code];
        }

        foreach (ref var score in scores.AsSpan())
        {
            score /= Math.Sqrt(squares);
        }

        return scores;
    }

    /// <summary>One row for each code.</summary>
    public int[] Representatives()
    {
        var rows = new int[Count];
        for (var row = 0; row < OfRow.Length; row++)
        {
            rows[OfRow[row]] = row;
        }

        return rows;
    }

    /// <summary>The sum of the rows' weights for each code, added in row order.</summary>
    public double[] Totals(ReadOnlySpan<double> weights)
    {
        var totals = new double[Count];
        for (var row = 0; row < OfRow.Length; row++)
        {
            totals[OfRow[row]] += weights[row];
        }

        return totals;
    }

    /// <summary>
    /// The codes of the chosen rows only. The count is unchanged, even if some codes do not occur
    /// in those rows.
    /// </summary>
    public Codes At(int[] rows) => new(OfRow.At(rows), Count);

    /// <summary>The same grouping of the rows, with a new number for each code.</summary>
    public Codes Renumbered(int[] byCode) => new(byCode.At(OfRow), Count);
}
