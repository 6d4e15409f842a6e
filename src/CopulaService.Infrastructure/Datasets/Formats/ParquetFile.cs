using CopulaService.Domain;
using CopulaService.Domain.Registry;
using ParquetSharp;

namespace CopulaService.Infrastructure.Datasets.Formats;

/// <summary>
/// A Parquet file's flat columns. They go to disk as text one at a time, so memory holds one column
/// of one row group.
/// </summary>
internal sealed class ParquetFile(
    ParquetFileReader reader,
    ColumnChunks spool,
    TableLimits limits,
    CancellationToken cancellation
)
{
    public const string Format = "parquet";

    // A run of equal values packs to almost nothing, so each counts as the double that it becomes.
    private const int BytesPerValue = 8;

    private readonly List<(string Name, int Index, bool IsFractional)> _columns = [];
    private readonly List<Warning> _warnings = [];
    private long _rows;

    public static TableFile Open(Stream file, TableLimits limits, CancellationToken cancellation)
    {
        var spool = new ColumnChunks(limits);
        try
        {
            return Damage.Guard(Format, () =>
            {
                try
                {
                    using var settings = ReaderProperties.GetDefaultReaderProperties();
                    settings.EnablePageChecksumVerification();
                    using var reader = new ParquetFileReader(file, settings, leaveOpen: true);
                    return new ParquetFile(reader, spool, limits, cancellation).Read();
                }
                catch (ParquetException error)
                {
                    // A cancellation inside the native library comes back as its own error.
                    cancellation.ThrowIfCancellationRequested();
                    throw ParquetFaults.Refusal(error);
                }
                catch (Exception error) when (error.GetBaseException() is DllNotFoundException)
                {
                    throw FileFormats.Unsupported(
                        "Parquet, which this platform has no reader for",
                        "Send it as CSV."
                    );
                }
            });
        }
        catch
        {
            spool.Dispose();
            throw;
        }
    }

    private TableFile Read()
    {
        var schema = reader.FileMetaData.Schema;
        limits.RequireColumns(schema.NumColumns);
        RequireSizes();
        for (var index = 0; index < schema.NumColumns; index++)
        {
            var column = schema.Column(index);
            var values = ParquetColumn.Of(column);
            using var path = column.Path;
            var names = path.ToDotVector();
            var fault =
                names.Length > 1 || column.MaxRepetitionLevel > 0
                    ? "holds lists or records"
                    : Copy(index, values);
            if (fault is null)
            {
                _columns.Add((column.Name, index, values.IsFractional));
            }
            else
            {
                _warnings.Add(
                    new(
                        "column-left-out",
                        $"The column {UserText.Quote(names[0])} {fault}, and is left out."
                    )
                );
            }
        }

        var warnings = _warnings.Distinct().ToList();
        if (_columns.Count == 0)
        {
            throw FileFormats.Unsupported(
                "Parquet with no column of numbers or text",
                string.Join(' ', warnings.Take(3).Select(warning => warning.Message))
            );
        }

        return new(new(Format), () => new TypedRowReader(Rows(), firstRow: 0, Format), warnings)
        {
            Scratch = spool,
        };
    }

    private void RequireSizes()
    {
        var bytes = 0.0;
        for (var index = 0; index < reader.FileMetaData.NumRowGroups; index++)
        {
            using var group = reader.RowGroup(index);
            limits.RequireRows(_rows += group.MetaData.NumRows);
            for (var column = 0; column < group.MetaData.NumColumns; column++)
            {
                using var chunk = group.MetaData.GetColumnChunkMetaData(column);
                var (size, values) = (
                    chunk.TotalUncompressedSize,
                    BytesPerValue * (double)chunk.NumValues
                );
                limits.RequireBytes(bytes += Math.Max(size, values));
                limits.RequireBuffer(
                    2 * (size + values),
                    "One column of a row group",
                    "Write the file with row groups of about a million rows"
                );
            }
        }

        // Some writers leave the file's own count at 0.
        if (reader.FileMetaData.NumRows != _rows && reader.FileMetaData.NumRows != 0)
        {
            throw Damage.Found(Format);
        }
    }

    /// <summary>Writes a column to the spool. Returns why it is left out, if it is.</summary>
    private string? Copy(int index, ParquetColumn values)
    {
        var row = 0;
        try
        {
            for (var number = 0; number < reader.FileMetaData.NumRowGroups; number++)
            {
                using var group = reader.RowGroup(number);
                foreach (var text in values.Read(group, index))
                {
                    cancellation.ThrowIfCancellationRequested();
                    if (text is null)
                    {
                        return "holds bytes that are not text";
                    }

                    Cells.RequireShort(text, ++row, index);
                    spool.Add(index, Cells.Trimmed(text, row));
                }
            }
        }
        catch (ParquetException error) when (ParquetFaults.MissingFeature(error) is { } feature)
        {
            return $"uses a feature that cannot be read ({feature})";
        }

        return row == _rows ? null : throw Damage.Found(Format);
    }

    private IEnumerable<TypedCell[]> Rows()
    {
        yield return [.. _columns.Select(column => new TypedCell(column.Name))];

        var columns = _columns
            .ConvertAll(column =>
                (Cells: spool.Read(column.Index).GetEnumerator(), column.IsFractional)
            )
            .ToArray();
        for (var row = 0; row < _rows; row++)
        {
            yield return Array.ConvertAll(columns, column =>
                column.Cells.MoveNext()
                    ? new TypedCell(column.Cells.Current, column.IsFractional)
                    : default
            );
        }
    }
}
