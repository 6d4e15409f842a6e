using System.Security.Cryptography;
using CopulaService.Api.Hosting;
using CopulaService.Api.Http;
using CopulaService.Domain.Registry;
using CopulaService.Infrastructure.Datasets;
using CopulaService.Infrastructure.Datasets.Reading;

namespace CopulaService.Api.Datasets;

/// <summary>Takes a file from a stream to a stored dataset.</summary>
internal sealed class DatasetUploads(DatasetStore datasets, HeavyWork heavyWork, Limits limits)
{
    public SizeLimit Limit => new(limits.UploadBytes, nameof(limits.UploadBytes));

    /// <summary>Stores the file under the given id, or a new one. <paramref name="requesterOf"/> is given the file's SHA-256.</summary>
    public async Task<Dataset> StoreAsync(
        Stream content, string? id, ReadOptions options, Func<string, Requester> requesterOf, CancellationToken cancellation)
    {
        // Spooling to disk first keeps a slow client from holding a turn of heavy work or a transaction.
        await using var file = ScratchFile.Create();
        await Limit.CopyAsync(content, file, cancellation);
        file.Position = 0;
        var sha256 = Convert.ToHexStringLower(await SHA256.HashDataAsync(file, cancellation));

        var requester = requesterOf(sha256);
        if (await datasets.FindReplayAsync(requester, cancellation) is { } first)
        {
            return first;
        }

        using var table = await heavyWork.RunAsync(
            work => TableParser.Read(file, options, limits.ForTables(), work.Cancellation), cancellation);
        return await datasets.AddAsync(table, sha256, id, requester, cancellation);
    }
}
