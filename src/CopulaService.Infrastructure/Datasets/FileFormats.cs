using CopulaService.Domain;

namespace CopulaService.Infrastructure.Datasets;

/// <summary>Chooses a file's reader by its content, since names and content types often lie.</summary>
internal static class FileFormats
{
    public static IRowReader Open(Stream file)
    {
        Span<byte> start = stackalloc byte[512];
        file.Position = 0;
        start = start[..file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        file.Position = 0;
        return start switch
        {
            [0x50, 0x4B, 3, 4, ..] => throw Unsupported("unsupported-format", "an Excel workbook or a zip archive"),
            [0xD0, 0xCF, 0x11, 0xE0, ..] => throw Unsupported("unsupported-format", "an Excel 97-2003 workbook"),
            [0x1F, 0x8B, ..] => throw Unsupported("unsupported-format", "compressed with gzip"),
            [0x50, 0x41, 0x52, 0x31, < 0x20, ..] => throw Unsupported("unsupported-format", "in Parquet format"),
            [0xFF, 0xFE, 0, 0, ..] or [0, 0, 0xFE, 0xFF, ..] => throw Unsupported("unsupported-encoding", "UTF-32 text"),
            [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [not 0, 0, not 0, 0, ..] or [0, not 0, 0, not 0, ..] =>
                throw Unsupported("unsupported-encoding", "UTF-16 text"),
            _ when IsJson(start) => throw Unsupported("unsupported-format", "JSON"),
            _ => new CsvRowReader(file),
        };
    }

    // A bracket alone is not enough: SQL tools write headers such as [flood].
    private static bool IsJson(ReadOnlySpan<byte> start) => start.TrimStart("\uFEFF[ \t\r\n"u8).StartsWith("{"u8);

    private static ProblemException Unsupported(string code, string what) =>
        ProblemException.Impossible(code, null, $"The file is {what}. Save it as comma-separated UTF-8 text (in Excel, \"CSV UTF-8\").");
}
