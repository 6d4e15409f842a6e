using System.Security.Cryptography;
using CopulaService.Api.Platform.Hosting;
using CopulaService.Api.Platform.Http;
using CopulaService.Api.Platform.Operations;
using CopulaService.Infrastructure.Datasets;
using CopulaService.Infrastructure.Datasets.Reading;

namespace CopulaService.Api.Features.Datasets;

/// <summary>
/// An upload that has arrived whole, in a scratch file on this instance. So it cannot be a job.
/// </summary>
/// <param name="Id">Null to let the service make one.</param>
internal sealed record ReceivedFile(FileStream File, string Sha256, string? Id, ReadOptions Options)
    : IDisposable
{
    public void Dispose() => File.Dispose();
}

/// <summary>Reads a file, and stores it as a dataset.</summary>
internal sealed class UploadDataset(DatasetStore datasets, Limits limits)
    : DatasetOperation<ReceivedFile>(datasets)
{
    public override string Name => "upload";

    public SizeLimit Limit => new(limits.UploadBytes, nameof(limits.UploadBytes));

    /// <summary>
    /// Copies the content to disk, so that a slow client holds neither a turn nor a transaction.
    /// </summary>
    public async Task<ReceivedFile> ReceiveAsync(
        Stream content,
        string? id,
        ReadOptions options,
        CancellationToken cancellation
    )
    {
        var file = ScratchFile.Create();
        try
        {
            await Limit.CopyAsync(content, file, cancellation);
            file.Position = 0;
            return new(
                file,
                Convert.ToHexStringLower(await SHA256.HashDataAsync(file, cancellation)),
                id,
                options
            );
        }
        catch
        {
            await file.DisposeAsync();
            throw;
        }
    }

    public override object ContentOf(ReceivedFile request) => request.Sha256;

    public override Task<Plan<Dataset>> CheckAsync(ReceivedFile request, CheckContext check) =>
        Task.FromResult(new Plan<Dataset>(Cost.None, async run =>
            {
                using var table = await run.ComputeAsync(work =>
                    TableParser.Read(
                        request.File,
                        request.Options,
                        limits.ForTables(),
                        work.Cancellation
                    )
                );
                return await Datasets.AddAsync(
                    table,
                    request.Sha256,
                    request.Id,
                    run.Requester,
                    run.Cancellation
                );
            }));
}
