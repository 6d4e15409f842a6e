using CopulaService.Domain;

namespace CopulaService.Infrastructure.Datasets.Formats;

/// <summary>
/// A file whose format is known. Its rows can be opened more than once, by one reader at a time.
/// </summary>
internal sealed record TableFile(
    FileFormat Format,
    Func<IRowReader> OpenRows,
    IReadOnlyList<Warning> Warnings
)
{
    /// <summary>
    /// Whether the file holds records under fixed names, and so has no titles or blank rows.
    /// </summary>
    public bool HasRecords => Format.Format is JsonRecords.Format or ParquetFile.Format;
}

/// <summary>
/// Chooses a file's reader by its content, since names and content types often lie.
/// </summary>
internal static class FileFormats
{
    public static TableFile Open(
        Stream file,
        ReadOptions options,
        TableLimits limits,
        CancellationToken cancellation
    )
    {
        var table = Start(file, 8) switch
        {
            [0x50, 0x4B, 3, 4, ..] => Workbook.Open(
                new BorrowedStream(file, cancellation),
                options.Sheet,
                limits
            ),
            [0x50, 0x41, 0x52, 0x31, 0x15, ..] => ParquetFile.Open(
                new BorrowedStream(file, cancellation),
                limits,
                cancellation
            ),
            [0xD0, 0xCF, 0x11, 0xE0, ..] => throw Unsupported(
                "an Excel 97-2003 workbook, or one with a password"
            ),
            [0x1F, 0x8B, ..] => throw Unsupported("compressed with gzip twice"),
            [0x25, 0x50, 0x44, 0x46, 0x2D, ..] => throw Unsupported("a PDF document"),
            _ => OpenText(file, options, limits, cancellation),
        };
        var format = table.Format;
        RequireUse(options.Encoding is null || format.Encoding is not null, "encoding", format);
        RequireUse(options.Delimiter is null || format.Delimiter is not null, "delimiter", format);
        RequireUse(options.Sheet is null || format.Sheet is not null, "sheet", format);
        RequireUse(options.HeaderRow is null || !table.HasRecords, "headerRow", format);
        return table;
    }

    /// <summary>The file's first bytes. The file is left at its start.</summary>
    public static byte[] Start(Stream file, int count)
    {
        var start = new byte[count];
        file.Position = 0;
        Array.Resize(ref start, file.ReadAtLeast(start, count, throwOnEndOfStream: false));
        file.Position = 0;
        return start;
    }

    public static ProblemException Unsupported(string what) =>
        ProblemException.Impossible(
            "unsupported-format",
            null,
            $"The file is {what}. Save the table as CSV, xlsx, Parquet or JSON records."
        );

    private static TableFile OpenText(
        Stream file,
        ReadOptions options,
        TableLimits limits,
        CancellationToken cancellation
    )
    {
        var text = TextFile.Open(file, options.Encoding);
        var start = text.Sample();

        // A bracket alone is not enough: SQL tools write headers such as [flood].
        return start.AsSpan().TrimStart("[ \t\r\n").StartsWith('{') && options.Delimiter is null
            ? JsonRecords.Open(text, limits, cancellation)
            : CsvRowReader.Open(text, start, options);
    }

    private static void RequireUse(bool isUsed, string option, FileFormat format)
    {
        if (!isUsed)
        {
            throw ProblemException.Impossible(
                "inapplicable-option",
                option,
                $"The file is {format.Format}, to which this option does not apply. Leave it out."
            );
        }
    }
}
