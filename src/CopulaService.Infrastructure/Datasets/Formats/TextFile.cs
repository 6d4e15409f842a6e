using System.Text;
using CopulaService.Domain;

namespace CopulaService.Infrastructure.Datasets.Formats;

/// <summary>A file of text in a known encoding.</summary>
internal sealed class TextFile
{
    private const int SampleLength = 1 << 16;

    private const int BufferSize = 1 << 16;

    private static readonly Encoding[] Marked =
    [
        Encoding.UTF32,
        new UTF32Encoding(true, true),
        Encoding.UTF8,
        Encoding.Unicode,
        Encoding.BigEndianUnicode,
    ];

    private readonly Stream _file;
    private readonly Encoding _encoding;
    private readonly int _markLength;

    private TextFile(Stream file, Encoding encoding, int markLength, params Warning[] warnings) =>
        (_file, _encoding, _markLength, Warnings) = (file, encoding, markLength, warnings);

    public string EncodingName => _encoding.WebName;

    public IReadOnlyList<Warning> Warnings { get; }

    /// <summary>The encoding of that name, such as utf-16 or windows-1250, or null.</summary>
    public static Encoding? FindEncoding(string name) =>
        CodePagesEncodingProvider.Instance.GetEncoding(name)
        ?? Encoding
            .GetEncodings()
            .FirstOrDefault(known => Undashed(known.Name) == Undashed(name))
            ?.GetEncoding()
        ?? Undashed(name) switch
        {
            "UTF16LE" => Encoding.Unicode,
            "LATIN1" => Encoding.Latin1,
            _ => null,
        };

    public static TextFile Open(Stream file, Encoding? stated)
    {
        var start = FileFormats.Start(file, 512);
        var marked = Array.Find(Marked, encoding => start.AsSpan().StartsWith(encoding.Preamble));
        if (
            marked is not null
            && stated is not null
            && !marked.WebName.StartsWith(stated.WebName, StringComparison.Ordinal)
        )
        {
            throw Undecodable(
                $"The file's byte-order mark says that it is {marked.WebName}. "
                    + "Leave this option out."
            );
        }

        var known = marked ?? stated ?? UnmarkedUtf16(start);
        var text = new TextFile(file, known ?? Encoding.UTF8, marked?.Preamble.Length ?? 0);
        if (text.FirstUndecodableByte() is not { } position)
        {
            return text;
        }

        return known is null
            ? new(
                file,
                FindEncoding("windows-1252")!,
                0,
                new Warning(
                    "encoding-assumed",
                    "The file is not UTF-8, so it is read as Windows-1252. "
                        + "If its names look wrong, upload it with the option encoding."
                )
            )
            : throw Undecodable(
                $"The file is not {known.WebName} text near byte {position}. "
                    + "Save it as UTF-8, or name its encoding."
            );
    }

    /// <summary>
    /// Splits text at any line ending, without a last line that a sample cut short.
    /// </summary>
    /// <param name="text">The sample, or what was made of it.</param>
    public static string[] WholeLines(string text, string sample)
    {
        var lines = text.Replace("\r\n", "\n", StringComparison.Ordinal).Split('\r', '\n');
        return sample.Length == SampleLength && lines.Length > 1 ? lines[..^1] : lines;
    }

    /// <summary>The first lines, of which the last may be cut short.</summary>
    public string Sample()
    {
        using var reader = OpenReader();
        var start = new char[SampleLength];
        return new string(start, 0, reader.ReadBlock(start));
    }

    public StreamReader OpenReader()
    {
        _file.Position = _markLength;
        return new StreamReader(
            _file,
            _encoding,
            detectEncodingFromByteOrderMarks: false,
            BufferSize,
            leaveOpen: true
        );
    }

    public Stream OpenAsUtf8()
    {
        _file.Position = _markLength;
        return Encoding.CreateTranscodingStream(_file, _encoding, Encoding.UTF8, leaveOpen: true);
    }

    private static string Undashed(string name) =>
        name.Replace("-", "", StringComparison.Ordinal).ToUpperInvariant();

    /// <summary>
    /// UTF-16 without a byte-order mark shows itself: in digits and delimiters, every other byte is
    /// zero.
    /// </summary>
    private static Encoding? UnmarkedUtf16(byte[] start)
    {
        var zeros = start.Index().Where(item => item.Item == 0).ToLookup(item => item.Index % 2);
        return zeros[1].Count() > start.Length / 4 && zeros[0].Count() <= start.Length / 16
                ? Encoding.Unicode
            : zeros[0].Count() > start.Length / 4 && zeros[1].Count() <= start.Length / 16
                ? Encoding.BigEndianUnicode
            : null;
    }

    private static ProblemException Undecodable(string reason) =>
        ProblemException.Impossible("unsupported-encoding", "encoding", reason);

    /// <summary>
    /// The whole file is checked, since a Windows-1252 file may be plain ASCII until its last row.
    /// </summary>
    private long? FirstUndecodableByte()
    {
        var decoder = _encoding.GetDecoder();
        decoder.Fallback = DecoderFallback.ExceptionFallback;
        var (bytes, characters) = (
            new byte[BufferSize],
            new char[_encoding.GetMaxCharCount(BufferSize)]
        );
        _file.Position = _markLength;
        while (true)
        {
            var count = _file.Read(bytes);
            try
            {
                decoder.GetChars(bytes.AsSpan(0, count), characters, flush: count == 0);
            }
            catch (DecoderFallbackException error)
            {
                return _file.Position - count + error.Index + 1;
            }

            if (count == 0)
            {
                return null;
            }
        }
    }
}
