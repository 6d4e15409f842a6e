using CopulaService.Domain;

namespace CopulaService.Infrastructure.Datasets.Formats;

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
        ForeignFormats.Refuse(Start(file, 512));
        var borrowed = new BorrowedStream(file, cancellation);
        var table = Start(file, 8) switch
        {
            [0x50, 0x4B, 3, 4, ..] => XlsxWorkbook.Open(
                borrowed,
                options.Sheet,
                limits,
                cancellation
            ),
            [0xD0, 0xCF, 0x11, 0xE0, ..] => XlsWorkbook.Open(borrowed, options.Sheet, limits),
            [0x50, 0x41, 0x52, 0x31, < 0x20 and not (9 or 10 or 13), ..] => ParquetFile.Open(
                borrowed,
                limits,
                cancellation
            ),
            _ => OpenText(file, options, limits, cancellation),
        };
        var format = table.Format;
        var unused =
            options.Encoding is not null && format.Encoding is null ? "encoding"
            : options.Delimiter is not null && format.Delimiter is null ? "delimiter"
            : options.Sheet is not null && format.Sheet is null ? "sheet"
            : options.HeaderRow is not null && table.HasRecords ? "headerRow"
            : null;
        if (unused is null)
        {
            return table;
        }

        table.Dispose();
        throw ProblemException.Impossible(
            "inapplicable-option",
            unused,
            $"The file is {format.Format}, to which this option does not apply. Leave it out."
        );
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

    public static ProblemException Unsupported(string what, string advice) =>
        ProblemException.Impossible("unsupported-format", null, $"The file is {what}. {advice}");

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
            : RuledText.TryOpen(text, start, options) ?? CsvRowReader.Open(text, start, options);
    }
}
