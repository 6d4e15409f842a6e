using System.Text;
using CopulaService.Domain;

namespace CopulaService.Infrastructure.Datasets;

/// <summary>What the user says of a file. Whatever is null is detected.</summary>
/// <param name="HeaderRow">0 if the file has no header.</param>
/// <param name="DropsTotals">
/// True leaves out every row that may be a total, or else the last row. False keeps every row.
/// </param>
internal sealed record ReadOptions(
    Encoding? Encoding = null,
    char? Delimiter = null,
    DecimalMark? Decimal = null,
    string? Sheet = null,
    int? HeaderRow = null,
    bool? DropsTotals = null
);

/// <summary>How large a table may be.</summary>
/// <param name="Bytes">The size of a file once it is unpacked.</param>
/// <param name="BufferBytes">The memory for a part of a file that its library reads whole.</param>
internal sealed record TableLimits(int Rows, int Columns, long Bytes, long BufferBytes)
{
    public void RequireRows(long count)
    {
        if (count > Rows)
        {
            throw TooLarge(
                "too-many-rows",
                $"The file has more than {Rows} rows. Split it, or raise Limits__Rows."
            );
        }
    }

    public void RequireColumns(int count)
    {
        if (count > Columns)
        {
            throw TooLarge(
                "too-many-columns",
                $"The table has more than {Columns} columns. Remove some, or raise Limits__Columns."
            );
        }
    }

    public void RequireBytes(double count)
    {
        if (count > Bytes)
        {
            throw TooLarge(
                "body-too-large",
                $"The table unpacks to more than {Bytes} bytes. "
                    + "Send less, or raise Limits__UploadBytes."
            );
        }
    }

    public void RequireBuffer(double count, string part, string advice)
    {
        if (count > BufferBytes)
        {
            throw TooLarge(
                "part-too-large",
                $"{part} would take more than {BufferBytes} bytes of memory. "
                    + $"{advice}, or raise Limits__UploadBufferBytes."
            );
        }
    }

    private static ProblemException TooLarge(string code, string reason) =>
        new(ProblemKind.TooLarge, code, null, reason);
}
