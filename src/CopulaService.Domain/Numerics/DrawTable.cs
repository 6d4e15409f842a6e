namespace CopulaService.Domain.Numerics;

/// <summary>Simulated rows, held one after another in a single array.</summary>
internal sealed class DrawTable(int rows, int columns)
{
    private readonly double[] _values = GC.AllocateUninitializedArray<double>(
        checked(rows * columns)
    );

    public int RowCount => rows;

    public int ColumnCount => columns;

    public IEnumerable<ReadOnlyMemory<double>> Rows =>
        Enumerable
            .Range(0, rows)
            .Select(row => new ReadOnlyMemory<double>(_values, row * columns, columns));

    public Span<double> this[int row] => _values.AsSpan(row * columns, columns);

    public double[] Column(int column)
    {
        var values = GC.AllocateUninitializedArray<double>(rows);
        for (var row = 0; row < values.Length; row++)
        {
            values[row] = _values[row * columns + column];
        }

        return values;
    }

    /// <summary>
    /// Writes values into one column, starting at <paramref name="firstRow"/>. Values that would
    /// fall past the last row are dropped.
    /// </summary>
    public void Write(int firstRow, int column, ReadOnlySpan<double> values)
    {
        for (var i = 0; i < Math.Min(values.Length, rows - firstRow); i++)
        {
            _values[(firstRow + i) * columns + column] = values[i];
        }
    }
}
