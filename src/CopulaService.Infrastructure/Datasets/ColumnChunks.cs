using System.Buffers;
using System.IO.Compression;
using System.Text;

namespace CopulaService.Infrastructure.Datasets;

/// <summary>
/// A table's cells, column by column, in compressed chunks that wait on disk until they are stored. A chunk is Brotli over
/// UTF-8 cells that each end with NUL, a missing cell being empty. Keeping the text keeps a key such as 00123 as it was written.
/// </summary>
internal sealed class ColumnChunks : IDisposable
{
    /// <summary>A hidden column with a cell for each file row that is not data: the number of data rows above it.</summary>
    public const int SkippedRows = -1;

    private const int ChunkBytes = 120_000;

    private readonly FileStream _file = ScratchFile.Create();
    private readonly List<(int Column, int Length)> _chunks = [];
    private readonly List<ArrayBufferWriter<byte>> _pending = [];

    /// <summary>A stored chunk's cells, each ending with NUL.</summary>
    public static string Text(byte[] chunk)
    {
        var bytes = new BrotliStream(new MemoryStream(chunk), CompressionMode.Decompress);
        using var reader = new StreamReader(bytes, new UTF8Encoding(false), detectEncodingFromByteOrderMarks: false);
        return reader.ReadToEnd();
    }

    /// <summary>Calls <paramref name="visit"/> with each cell of a stored chunk.</summary>
    public static void Decode(byte[] chunk, Action<ReadOnlySpan<char>> visit)
    {
        var cells = Text(chunk).AsSpan()[..^1];
        foreach (var cell in cells.Split('\0'))
        {
            visit(cells[cell]);
        }
    }

    public void Add(int column, ReadOnlySpan<char> cell)
    {
        while (_pending.Count <= column - SkippedRows)
        {
            _pending.Add(new ArrayBufferWriter<byte>());
        }

        var buffer = _pending[column - SkippedRows];
        var space = buffer.GetSpan(Encoding.UTF8.GetMaxByteCount(cell.Length) + 1);
        var length = Encoding.UTF8.GetBytes(cell, space);
        space[length] = 0;
        buffer.Advance(length + 1);
        if (buffer.WrittenCount >= ChunkBytes)
        {
            Flush(column);
        }
    }

    /// <summary>Ends the table and yields its chunks, each column's in order.</summary>
    public IEnumerable<(int Column, byte[] Cells)> Drain()
    {
        for (var column = SkippedRows; column - SkippedRows < _pending.Count; column++)
        {
            Flush(column);
        }

        _file.Position = 0;
        foreach (var (column, length) in _chunks)
        {
            var cells = new byte[length];
            _file.ReadExactly(cells);
            yield return (column, cells);
        }
    }

    public void Dispose() => _file.Dispose();

    private void Flush(int column)
    {
        var buffer = _pending[column - SkippedRows];
        if (buffer.WrittenCount == 0)
        {
            return;
        }

        var start = _file.Position;
        using (var compressor = new BrotliStream(_file, CompressionLevel.Fastest, leaveOpen: true))
        {
            compressor.Write(buffer.WrittenSpan);
        }

        _chunks.Add((column, (int)(_file.Position - start)));
        buffer.ResetWrittenCount();
    }
}
