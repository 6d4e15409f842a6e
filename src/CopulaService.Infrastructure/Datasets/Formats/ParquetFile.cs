using System.Reflection;
using CopulaService.Domain;
using CopulaService.Domain.Registry;
using Parquet;
using Parquet.Schema;

namespace CopulaService.Infrastructure.Datasets.Formats;

/// <summary>
/// A Parquet file's flat columns. They go to disk as text one at a time, so memory holds one column
/// of one row group.
/// </summary>
internal sealed class ParquetFile(Stream file, TableLimits limits, CancellationToken cancellation)
{
    public const string Format = "parquet";

    // A run of equal values packs to almost nothing, so each counts as the double that it becomes.
    private const int BytesPerValue = 8;

    private static readonly MethodInfo CopyOfType = typeof(ParquetFile).GetMethod(
        nameof(Copy),
        BindingFlags.NonPublic | BindingFlags.Instance
    )!;

    private static readonly Type[] Fractional =
    [
        typeof(double),
        typeof(float),
        typeof(Half),
        typeof(decimal),
    ];

    private double _textLength;

    public static TableFile Open(Stream file, TableLimits limits, CancellationToken cancellation) =>
        Damage.Guard(Format, new ParquetFile(file, limits, cancellation).Open);

    private static bool IsFlat(Field field) =>
        field is DataField { IsArray: false } data
        && data.ClrType != typeof(ReadOnlyMemory<byte>)
        && data.ClrType != typeof(byte[]);

    private TableFile Open()
    {
        // Older writers, such as Impala, do not mark their text as text. The reader holds nothing
        // but the caller's stream.
        var reader = ParquetReader
            .CreateAsync(file, new() { TreatByteArrayAsString = true }, true, cancellation)
            .GetAwaiter()
            .GetResult();
        var groups = reader.Metadata!.RowGroups;
        var fields = reader.Schema.Fields.ToLookup(IsFlat);
        var chunks = groups
            .SelectMany(group => group.Columns)
            .Select(chunk => chunk.MetaData!)
            .ToList();
        limits.RequireColumns(reader.Schema.Fields.Count);
        limits.RequireRows(groups.Sum(group => group.NumRows));
        limits.RequireBytes(
            chunks.Sum(chunk =>
                Math.Max(chunk.TotalUncompressedSize, BytesPerValue * (double)chunk.NumValues)
            )
        );
        chunks.ForEach(chunk =>
            limits.RequireBuffer(
                2 * (chunk.TotalUncompressedSize + (BytesPerValue * (double)chunk.NumValues)),
                "One column of a row group",
                "Write the file with row groups of about a million rows"
            )
        );
        if (groups.Sum(group => group.NumRows) != reader.Metadata.NumRows)
        {
            throw Damage.Found(Format);
        }

        return new(
            new(Format),
            () =>
                new TypedRowReader(
                    Rows(reader, [.. fields[true].Cast<DataField>()]),
                    firstRow: 0,
                    Format
                ),
            [
                .. fields[false]
                    .Select(field => new Warning(
                        "column-left-out",
                        $"The column {UserText.Quote(field.Name)} holds lists, records or bytes, "
                            + "and is left out."
                    )),
            ]
        );
    }

    private IEnumerable<TypedCell[]> Rows(ParquetReader reader, DataField[] fields)
    {
        yield return Array.ConvertAll(fields, field => new TypedCell(field.Name));

        using var spool = new ColumnChunks(limits);
        var rows = 0;
        foreach (var group in reader.RowGroups.Where(group => group.RowCount > 0))
        {
            foreach (var (column, field) in fields.Index())
            {
                CopyOfType
                    .MakeGenericMethod(field.ClrType)
                    .Invoke(
                        this,
                        BindingFlags.DoNotWrapExceptions,
                        null,
                        [group, field, spool, column, rows],
                        null
                    );
            }

            rows += (int)group.RowCount;
        }

        var columns = fields
            .Select(
                (field, column) =>
                    (
                        Cells: spool.Read(column).GetEnumerator(),
                        IsNumber: Fractional.Contains(field.ClrType)
                    )
            )
            .ToArray();
        for (var row = 0; row < rows; row++)
        {
            yield return Array.ConvertAll(columns, column =>
                column.Cells.MoveNext()
                    ? new TypedCell(column.Cells.Current, column.IsNumber)
                    : default
            );
        }
    }

    private void Copy<T>(
        ParquetRowGroupReader group,
        DataField field,
        ColumnChunks spool,
        int column,
        int rowsBefore
    )
        where T : struct
    {
        var count = (int)group.RowCount;
        if (group.GetMetadata(field)?.MetaData?.NumValues != count)
        {
            throw Damage.Found(Format);
        }

        // Nulls have a level below the field's, and no place among the values.
        var (values, levels) = (new T[count], field.MaxDefinitionLevel > 0 ? new int[count] : null);
        group
            .ReadRawAsync<T>(
                field,
                values,
                levels is null ? default(Memory<int>?) : levels,
                null,
                cancellation
            )
            .AsTask()
            .GetAwaiter()
            .GetResult();
        if (values is ReadOnlyMemory<char>[] texts)
        {
            limits.RequireBytes(_textLength += texts.Sum(text => (double)text.Length));
        }

        for (int row = 0, next = 0; row < count; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            var text =
                levels?[row] < field.MaxDefinitionLevel ? "" : TypedCell.Spell(values[next++]);
            Cells.RequireShort(text, rowsBefore + row + 1, column);
            spool.Add(column, Cells.Trimmed(text, rowsBefore + row + 1));
        }
    }
}
