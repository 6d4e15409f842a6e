using System.Globalization;
using System.IO.Compression;
using System.Text;
using CopulaService.Domain.Fitting;
using CopulaService.Domain.Models.Documents;

namespace CopulaService.Domain.Uncertainty;

/// <summary>
/// The stored form of replicates. Each is a line of text: its redraws, a space and its document.
/// Each line is a gzip member of its own, so archives can be joined end to end, and the bytes do
/// not depend on how the work was shared out.
/// </summary>
internal static class ReplicateArchive
{
    public static byte[] Write(Replicate replicate)
    {
        using var bytes = new MemoryStream();
        using (var gzip = new GZipStream(bytes, CompressionLevel.Optimal))
        {
            var document = VineDocument.Of(replicate.Model).ToJson();
            gzip.Write(
                Encoding.UTF8.GetBytes(
                    FormattableString.Invariant($"{replicate.Redraws} {document}\n")
                )
            );
        }

        return bytes.ToArray();
    }

    public static byte[] Join(IEnumerable<byte[]> archives)
    {
        using var bytes = new MemoryStream();
        foreach (var archive in archives)
        {
            bytes.Write(archive);
        }

        return bytes.ToArray();
    }

    /// <summary>The replicates, and the length of their text.</summary>
    public static (List<Replicate> Replicates, long Characters) Read(byte[] archive)
    {
        using var text = new StreamReader(
            new GZipStream(new MemoryStream(archive), CompressionMode.Decompress)
        );
        var (replicates, characters) = (new List<Replicate>(), 0L);
        while (text.ReadLine()?.Split(' ', 2) is [var redraws, var document])
        {
            replicates.Add(
                new(
                    ModelDocument.Parse(document).ToVineModel(),
                    int.Parse(redraws, CultureInfo.InvariantCulture)
                )
            );
            characters += document.Length;
        }

        return (replicates, characters);
    }
}
