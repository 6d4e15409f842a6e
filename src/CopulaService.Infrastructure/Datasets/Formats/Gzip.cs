using System.IO.Compression;

namespace CopulaService.Infrastructure.Datasets.Formats;

/// <summary>Unpacks a file that is compressed as a whole.</summary>
internal static class Gzip
{
    public const string Name = "gzip";

    /// <summary>
    /// The content in a scratch file, or null if the file is not gzip. The file must be writable,
    /// and is left longer.
    /// </summary>
    public static FileStream? Unpack(
        Stream file,
        TableLimits limits,
        CancellationToken cancellation
    )
    {
        if (FileFormats.Start(file, 2) is not [0x1F, 0x8B])
        {
            return null;
        }

        // GZipStream does not notice that a file is cut short. So a random seal is compressed and
        // added at the end: it comes out again only if everything before it is whole.
        var seal = Guid.NewGuid().ToByteArray();
        file.Seek(0, SeekOrigin.End);
        using (var member = new GZipStream(file, CompressionLevel.Fastest, leaveOpen: true))
        {
            member.Write(seal);
        }

        // Measuring first is several times quicker than writing, and keeps a file that expands past
        // the limit off the disk.
        var length = Inflate(file, Stream.Null, limits, seal.Length, cancellation) - seal.Length;
        var content = ScratchFile.Create();
        try
        {
            Inflate(file, content, limits, seal.Length, cancellation);
            var end = new byte[seal.Length];
            content.Position = Math.Max(0, length);
            if (
                content.ReadAtLeast(end, end.Length, throwOnEndOfStream: false) < end.Length
                || !end.AsSpan().SequenceEqual(seal)
            )
            {
                throw Damage.Found(Name);
            }

            content.SetLength(length);
            return content;
        }
        catch
        {
            content.Dispose();
            throw;
        }
    }

    private static long Inflate(
        Stream file,
        Stream content,
        TableLimits limits,
        int sealLength,
        CancellationToken cancellation
    )
    {
        file.Position = 0;
        using var gzip = new GZipStream(file, CompressionMode.Decompress, leaveOpen: true);
        var (buffer, length) = (new byte[1 << 20], 0L);
        while (Damage.Guard(Name, () => gzip.Read(buffer)) is > 0 and var count)
        {
            cancellation.ThrowIfCancellationRequested();
            limits.RequireBytes((length += count) - sealLength);
            content.Write(buffer, 0, count);
        }

        return length;
    }
}
