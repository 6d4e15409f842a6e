namespace CopulaService.Infrastructure.Datasets.Formats;

/// <summary>
/// Hides quotes that are part of a cell's text, such as the inch mark in 2" pipe. The parser takes
/// any quote as the start of quoted text, and would swallow the rows after it.
/// </summary>
/// <param name="delimiters">The marks after which a quote opens a cell.</param>
/// <param name="hasEscapes">Whether \" is a quote inside quoted text, as R writes it.</param>
internal sealed class StrayQuotes(TextReader text, string delimiters, bool hasEscapes) : TextReader
{
    /// <summary>Stands for a hidden quote. Unicode keeps this code out of all text.</summary>
    public const char Hidden = '\uFDD0';

    private bool _isQuoted;

    // The last character read, and the last that was not padding.
    private char _last = '\n';
    private char _lastVisible = '\n';

    public override int Read(char[] buffer, int index, int count) =>
        Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        var count = text.Read(buffer);
        for (var rest = buffer[..count]; !rest.IsEmpty; )
        {
            var quote = rest.IndexOf('"');
            Pass(quote < 0 ? rest : rest[..quote]);
            if (quote < 0)
            {
                break;
            }

            // A quote straight after a closing one is a doubled quote, and opens the text again.
            var isMark = _isQuoted
                ? !(hasEscapes && _last == '\\')
                : _last == '"' || _lastVisible is '\n' or '\r' || delimiters.Contains(_lastVisible);
            _isQuoted ^= isMark;
            _last = _lastVisible = rest[quote] = isMark ? '"' : Hidden;
            rest = rest[(quote + 1)..];
        }

        return count;
    }

    private void Pass(ReadOnlySpan<char> plain)
    {
        _last = plain.IsEmpty ? _last : plain[^1];
        for (var index = plain.Length - 1; index >= 0; index--)
        {
            if (
                plain[index] is '\n' or '\r'
                || !char.IsWhiteSpace(plain[index])
                || delimiters.Contains(plain[index])
            )
            {
                _lastVisible = plain[index];
                return;
            }
        }
    }
}
