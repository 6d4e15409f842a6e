using System.Buffers;
using CopulaService.Domain;

namespace CopulaService.Api.Platform.Http;

/// <summary>
/// The most bytes that a body may have, and the name of the setting that says so.
/// </summary>
internal readonly record struct SizeLimit(long Bytes, string Setting)
{
    public void Require(long length)
    {
        if (length > Bytes)
        {
            throw new ProblemException(
                ProblemKind.TooLarge,
                "body-too-large",
                null,
                $"The body is larger than {Bytes} bytes. Send less, or raise Limits__{Setting}."
            );
        }
    }

    /// <summary>Counts as it copies, since a chunked body does not state its length.</summary>
    public async Task CopyAsync(Stream source, Stream destination, CancellationToken cancellation)
    {
        using var buffer = MemoryPool<byte>.Shared.Rent(1 << 16);
        var total = 0L;
        while (await ReadAsync(source, buffer.Memory, cancellation) is > 0 and var count)
        {
            Require(total += count);
            await destination.WriteAsync(buffer.Memory[..count], cancellation);
        }
    }

    private static async ValueTask<int> ReadAsync(
        Stream source,
        Memory<byte> buffer,
        CancellationToken cancellation
    )
    {
        try
        {
            return await source.ReadAsync(buffer, cancellation);
        }
        catch (IOException error) when (error is not BadHttpRequestException)
        {
            throw ProblemException.Malformed(
                "incomplete-body",
                null,
                "The body ends before it is complete. Send it again."
            );
        }
    }
}
