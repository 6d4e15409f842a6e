namespace CopulaService.Infrastructure.Datasets.Formats;

/// <summary>
/// Lends a file to a library that would close it, and that heeds no cancellation of its own.
/// </summary>
internal sealed class BorrowedStream(Stream file, CancellationToken cancellation) : Stream
{
    /// <summary>Is told the size of each read, and may throw to stop it.</summary>
    public Action<int>? OnRead { get; set; }

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => file.Length;

    public override long Position
    {
        get => file.Position;
        set => file.Position = value;
    }

    public override int Read(byte[] buffer, int offset, int count) =>
        Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        cancellation.ThrowIfCancellationRequested();
        var count = file.Read(buffer);
        OnRead?.Invoke(count);
        return count;
    }

    /// <summary>
    /// Completing at once keeps the library's work on the caller's thread, and off those that serve
    /// quotes.
    /// </summary>
    public override ValueTask<int> ReadAsync(
        Memory<byte> buffer,
        CancellationToken cancellationToken = default
    ) => new(Read(buffer.Span));

    public override Task<int> ReadAsync(
        byte[] buffer,
        int offset,
        int count,
        CancellationToken cancellationToken
    ) => Task.FromResult(Read(buffer, offset, count));

    public override long Seek(long offset, SeekOrigin origin) => file.Seek(offset, origin);

    public override void Flush() => file.Flush();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) =>
        throw new NotSupportedException();
}
