using System.Globalization;
using CopulaService.Domain;
using CopulaService.Domain.Registry;
using CopulaService.Infrastructure.Databases;
using CopulaService.Infrastructure.Datasets.Reading;

namespace CopulaService.Infrastructure.Datasets;

/// <summary>
/// A stored dataset, from which a fit loads only the columns that it needs. It holds no connection
/// open.
/// </summary>
internal sealed class StoredTable
{
    private readonly Database _database;
    private readonly string _contentId;

    // For each file row that is not data, the number of data rows above it.
    private readonly List<int> _skipped = [];

    private StoredTable(Database database, Dataset dataset, string contentId) =>
        (_database, Dataset, _contentId) = (database, dataset, contentId);

    public Dataset Dataset { get; }

    public int Rows => Dataset.Rows;

    public DatasetFingerprint Fingerprint => new(Dataset.Id, Dataset.Sha256, Dataset.Rows);

    public static async Task<StoredTable> OpenAsync(
        Database database,
        Dataset dataset,
        string contentId,
        CancellationToken cancellation
    )
    {
        var table = new StoredTable(database, dataset, contentId);
        await table.VisitAsync(
            ColumnChunks.SkippedRows,
            (_, cell) => table._skipped.Add(int.Parse(cell, CultureInfo.InvariantCulture)),
            cancellation
        );
        return table;
    }

    /// <summary>The column of that name, whatever its case and surrounding space.</summary>
    public DatasetColumn Column(string name, string field) => Dataset.Columns[IndexOf(name, field)];

    /// <summary>Refuses a column that the dataset lacks. Null names none, and passes.</summary>
    public void RequireColumn(string? name, string field)
    {
        if (name is not null)
        {
            IndexOf(name, field);
        }
    }

    /// <summary>
    /// The cells that are neither zero nor missing, from the summary and without reading a row.
    /// </summary>
    public int NonZeroCells(DatasetColumn column) => Rows - column.Missing - (column.Zeros ?? 0);

    /// <summary>
    /// A column's numbers, with NaN for a missing cell. Text in the column is refused, naming its
    /// row.
    /// </summary>
    public async Task<double[]> NumbersAsync(
        string name,
        string field,
        CancellationToken cancellation = default
    )
    {
        var column = IndexOf(name, field);
        var (numbers, mark) = (new double[Rows], Dataset.Columns[column].Decimal);
        await VisitAsync(
            column,
            (index, cell) => numbers[index] = cell.IsEmpty ? double.NaN : Number(index, cell),
            cancellation
        );
        return numbers;

        double Number(int index, ReadOnlySpan<char> cell) =>
            NumberText.Parse(cell).With(mark) is var number and not double.NaN
                ? number
                : throw Cells.NotANumber(
                    Dataset.Columns[column].Name,
                    cell,
                    RowNumber(index),
                    field
                );
    }

    /// <summary>Any column's cells as the file spells them, with null for a missing cell.</summary>
    public async Task<string?[]> TextAsync(
        string name,
        string field,
        CancellationToken cancellation = default
    )
    {
        var column = IndexOf(name, field);
        var texts = new string?[Rows];
        await VisitAsync(
            column,
            (index, cell) => texts[index] = cell.IsEmpty ? null : cell.ToString(),
            cancellation
        );
        return texts;
    }

    /// <summary>
    /// The number that a spreadsheet shows beside the data row with this index: 2 for index 0 under
    /// a header in row 1.
    /// </summary>
    public int RowNumber(int index)
    {
        var (low, high) = (0, _skipped.Count);
        while (low < high)
        {
            var middle = low + ((high - low) / 2);
            (low, high) = _skipped[middle] <= index ? (middle + 1, high) : (low, middle);
        }

        return index + 1 + low;
    }

    /// <summary>Names the data rows with these indexes, for a message.</summary>
    public string NameRows(IReadOnlyCollection<int> indexes) =>
        RowNames.Of(indexes.Select(RowNumber), indexes.Count);

    public int IndexOf(string name, string field)
    {
        var names = Dataset.Columns.Select(column => column.Name).ToList();
        var index = names.FindIndex(column => Header.Comparer.Equals(column, name.Trim()));
        if (index < 0)
        {
            // The request or an older dataset may have a line break where the other has a space.
            index = names.FindIndex(column =>
                Header.Comparer.Equals(Header.OnOneLine(column), Header.OnOneLine(name))
            );
        }

        return index >= 0
            ? index
            : throw ProblemException.Impossible(
                "unknown-column",
                field,
                $"The dataset has no column {UserText.Quote(name)}. "
                    + $"Its columns are {string.Join(", ", names)}."
            );
    }

    /// <summary>A column's next chunk, and its index.</summary>
    public async Task<(int Index, byte[] Cells)> ChunkAfterAsync(
        int column,
        int chunk,
        CancellationToken cancellation
    )
    {
        await using var connection = await _database.OpenAsync(cancellation);
        await using var found = await connection.ReadAsync(
            """
            SELECT chunk_index, cells
            FROM dataset_chunks
            WHERE content_id = @contentId AND column_index = @column AND chunk_index > @chunk
            ORDER BY chunk_index LIMIT 1
            """,
            new
            {
                contentId = _contentId,
                column,
                chunk,
            }
        );
        return await found.ReadAsync(cancellation)
            ? (found.GetInt32(0), found.GetFieldValue<byte[]>(1))
            : throw DatasetStore.NotFound(Dataset.Id, null);
    }

    /// <summary>Calls <paramref name="visit"/> with each of a column's chunks, in order.</summary>
    public async Task VisitChunksAsync(
        int column,
        Action<byte[]> visit,
        CancellationToken cancellation
    )
    {
        await using var connection = await _database.OpenAsync(cancellation);
        await using var chunks = await connection.ReadAsync(
            """
            SELECT cells
            FROM dataset_chunks
            WHERE content_id = @contentId AND column_index = @column
            ORDER BY chunk_index
            """,
            new { contentId = _contentId, column }
        );
        var isFound = false;
        while (await chunks.ReadAsync(cancellation))
        {
            visit(chunks.GetFieldValue<byte[]>(0));
            isFound = true;
        }

        // One statement sees all of a column or none of it: none if the dataset has just been
        // deleted.
        if (!isFound && column != ColumnChunks.SkippedRows)
        {
            throw DatasetStore.NotFound(Dataset.Id, null);
        }
    }

    private Task VisitAsync(
        int column,
        Action<int, ReadOnlySpan<char>> visit,
        CancellationToken cancellation
    )
    {
        var index = 0;
        return VisitChunksAsync(
            column,
            chunk => ColumnChunks.Decode(chunk, cell => visit(index++, cell)),
            cancellation
        );
    }
}
