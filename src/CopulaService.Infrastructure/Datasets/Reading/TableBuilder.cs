using System.Globalization;

namespace CopulaService.Infrastructure.Datasets.Reading;

/// <summary>Collects a table's cells for storage, and summarises each column.</summary>
internal sealed class TableBuilder(IEnumerable<string> names, TableLimits limits) : IDisposable
{
    public ColumnChunks Chunks { get; } = new(limits);

    public ColumnStatistics[] Columns { get; } =
    [.. names.Select(name => new ColumnStatistics(name))];

    public int Rows { get; private set; }

    /// <summary>The file's number for the latest row.</summary>
    public int LastRow { get; private set; }

    /// <summary>
    /// Begins the row that has this number in the file. Its cells follow in order.
    /// </summary>
    public void StartRow(int number)
    {
        while (++LastRow < number)
        {
            Chunks.Add(ColumnChunks.SkippedRows, Rows.ToString(CultureInfo.InvariantCulture));
        }

        Rows++;
    }

    /// <summary>Adds a cell, and returns whether it holds a value.</summary>
    public bool Add(int column, ReadOnlySpan<char> cell, in NumberText number, bool isTyped)
    {
        var hasValue = Columns[column].Add(cell, number, LastRow, isTyped);
        Chunks.Add(column, hasValue ? cell : []);
        return hasValue;
    }

    /// <summary>A copy without some of the rows.</summary>
    /// <param name="rows">The file's number for each row of this table, in order.</param>
    public TableBuilder Without(IEnumerable<int> rows, Func<int, bool> isLeftOut)
    {
        var copy = new TableBuilder(Columns.Select(column => column.Name), limits);
        try
        {
            var columns = Columns
                .Select((_, column) => Chunks.Read(column).GetEnumerator())
                .ToArray();
            foreach (var row in rows)
            {
                Array.ForEach(columns, cells => cells.MoveNext());
                if (isLeftOut(row))
                {
                    continue;
                }

                copy.StartRow(row);
                for (var column = 0; column < columns.Length; column++)
                {
                    var cell = columns[column].Current;
                    copy.Add(column, cell, NumberText.Parse(cell), isTyped: false);
                }
            }

            return copy;
        }
        catch
        {
            copy.Dispose();
            throw;
        }
    }

    public void Dispose() => Chunks.Dispose();
}
