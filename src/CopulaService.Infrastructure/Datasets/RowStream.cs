using System.Runtime.CompilerServices;
using CopulaService.Domain;

namespace CopulaService.Infrastructure.Datasets;

/// <summary>
/// A column that a <see cref="RowStream"/> reads, and the field of the request that named it.
/// </summary>
internal sealed record StreamedColumn(
    int Position,
    string Name,
    string Field,
    DecimalMark? Decimal
);

/// <summary>
/// One row of a <see cref="RowStream"/>. Asking for a column that was not named gives null.
/// </summary>
/// <param name="Number">As a spreadsheet shows it.</param>
internal sealed record StreamedRow(int Number, string[] Texts)
{
    public string? Text(StreamedColumn? column) =>
        column is not null && Texts[column.Position] is { Length: > 0 } text ? text : null;

    public double? Value(StreamedColumn? column) =>
        column is null ? null
        : Text(column) is not { } text
            ? throw ProblemException.Impossible(
                "missing-values",
                column.Field,
                $"The column '{column.Name}' is missing in row {Number}."
            )
        : NumberText.Parse(text).With(column.Decimal) is var value and not double.NaN ? value
        : throw Cells.NotANumber(column.Name, text, Number, column.Field);
}

/// <summary>
/// Reads some columns of a table row by row, holding one chunk of each, so that memory does not
/// grow with the table.
/// </summary>
internal sealed class RowStream(StoredTable table)
{
    private readonly List<int> _columns = [];

    /// <summary>Adds a column to those read, or does nothing if it has no name.</summary>
    public StreamedColumn? Add(string? name, string field)
    {
        if (name is null)
        {
            return null;
        }

        _columns.Add(table.IndexOf(name, field));
        return new(_columns.Count - 1, name, field, table.Dataset.Columns[_columns[^1]].Decimal);
    }

    public async IAsyncEnumerable<StreamedRow> ReadAsync(
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        var cursors = _columns.ConvertAll(_ => new Cursor());
        for (var row = 0; row < table.Rows; row++)
        {
            var texts = new string[cursors.Count];
            for (var column = 0; column < texts.Length; column++)
            {
                var cursor = cursors[column];
                if (cursor.Offset == cursor.Text.Length)
                {
                    (cursor.Chunk, var bytes) = await table.ChunkAfterAsync(
                        _columns[column],
                        cursor.Chunk,
                        cancellation
                    );
                    (cursor.Text, cursor.Offset) = (ColumnChunks.Text(bytes), 0);
                }

                var end = cursor.Text.IndexOf('\0', cursor.Offset);
                (texts[column], cursor.Offset) = (cursor.Text[cursor.Offset..end], end + 1);
            }

            yield return new(table.RowNumber(row), texts);
        }
    }

    private sealed class Cursor
    {
        public int Chunk { get; set; } = -1;

        public string Text { get; set; } = "";

        public int Offset { get; set; }
    }
}
