using System.IO.Compression;
using System.IO.Hashing;
using CopulaService.Domain.Registry;

namespace CopulaService.Infrastructure.Datasets.Formats;

/// <summary>Unpacks a zip archive that holds one table.</summary>
internal static class Zip
{
    public const string Name = "zip";

    // An entry in the archive's directory takes about this many times its bytes in memory.
    private const int MemoryPerByte = 10;

    /// <summary>
    /// The table in a scratch file. Null if the file is no zip archive, or is an xlsx workbook.
    /// </summary>
    public static FileStream? Unpack(
        Stream file,
        TableLimits limits,
        CancellationToken cancellation
    ) =>
        FileFormats.Start(file, 4) is [0x50, 0x4B, 3, 4] or [0x50, 0x4B, 5, 6]
            ? Damage.Guard(Name, () =>
            {
                using var zip = Open(file, limits, cancellation);
                return XlsxArchive.IsWorkbook(zip) ? null : Extract(OnlyTable(zip), limits);
            })
            : null;

    /// <summary>Reads the archive's directory, which is held in memory.</summary>
    public static ZipArchive Open(Stream file, TableLimits limits, CancellationToken cancellation)
    {
        var borrowed = new BorrowedStream(file, cancellation);
        var zip = new ZipArchive(borrowed, ZipArchiveMode.Read, leaveOpen: true);
        var bytes = 0L;
        borrowed.OnRead = count =>
            limits.RequireBuffer(
                MemoryPerByte * (bytes += count),
                "The archive's list of files",
                "Send one table alone"
            );
        _ = zip.Entries;
        borrowed.OnRead = null;
        return zip;
    }

    /// <summary>Copies an entry, and refuses it unless it has its checksum.</summary>
    public static void CopyChecked(ZipArchiveEntry entry, Stream destination, string format)
    {
        using var content = entry.Open();
        var (checksum, buffer) = (new Crc32(), new byte[1 << 16]);
        while (content.Read(buffer) is > 0 and var count)
        {
            checksum.Append(buffer.AsSpan(0, count));
            destination.Write(buffer, 0, count);
        }

        if (checksum.GetCurrentHashAsUInt32() != entry.Crc32)
        {
            throw Damage.Found(format);
        }
    }

    private static ZipArchiveEntry OnlyTable(ZipArchive zip)
    {
        var other =
            zip.GetEntry("xl/workbook.bin") is not null ? "a binary Excel workbook (xlsb)"
            : zip.GetEntry("content.xml") is not null ? "an OpenDocument file (ods)"
            : zip.GetEntry("word/document.xml") is not null ? "a Word document"
            : zip.GetEntry("Index/Document.iwa") is not null ? "an Apple Numbers document"
            : null;
        if (other is not null)
        {
            throw FileFormats.Unsupported(other, "Save the table from it as xlsx or CSV.");
        }

        var files = zip.Entries.Where(entry => !IsFolderOrHidden(entry)).ToList();
        var names = string.Join(
            ", ",
            files.Take(5).Select(entry => UserText.Quote(entry.FullName))
        );
        return files switch
        {
            [{ IsEncrypted: true }] => throw FileFormats.Unsupported(
                "a zip archive with a password",
                "Send it without one."
            ),
            [var only] => only,
            [] => throw FileFormats.Unsupported(
                "a zip archive with no file in it",
                "Zip one table."
            ),
            _ => throw FileFormats.Unsupported(
                $"a zip archive of {files.Count} files, with {names}",
                "Send one table at a time."
            ),
        };
    }

    // macOS and Windows add files of their own to what they zip.
    private static bool IsFolderOrHidden(ZipArchiveEntry entry) =>
        entry.FullName.Split('/', '\\')
            is ["__MACOSX", ..]
                or [.., "" or ".DS_Store" or "Thumbs.db" or "desktop.ini" or ['.', '_', ..]];

    private static FileStream Extract(ZipArchiveEntry entry, TableLimits limits)
    {
        // An entry's stream ends at the length that it declares, so a bomb is refused unopened.
        limits.RequireBytes(entry.Length);
        try
        {
            entry.Open().Dispose();
        }
        catch (InvalidDataException error)
            when (error.Message.Contains("not supported", StringComparison.Ordinal)
                || error.Message.Contains("unsupported", StringComparison.Ordinal)
            )
        {
            throw FileFormats.Unsupported(
                "a zip archive compressed by a method other than Deflate",
                "Zip it again with the default method."
            );
        }

        var content = ScratchFile.Create();
        try
        {
            CopyChecked(entry, content, Name);
            return content;
        }
        catch
        {
            content.Dispose();
            throw;
        }
    }
}
