using System.Buffers;
using System.Text;

namespace CopulaService.Domain.Registry;

/// <summary>Free text from a user, on its way into the database or into a message.</summary>
internal static class UserText
{
    private const int QuotedLength = 60;

    /// <summary>
    /// PostgreSQL cannot hold NUL, and UTF-8 cannot hold half of a surrogate pair.
    /// </summary>
    public static bool IsStorable(ReadOnlySpan<char> text)
    {
        while (!text.IsEmpty)
        {
            if (
                Rune.DecodeFromUtf16(text, out var rune, out var length) != OperationStatus.Done
                || rune.Value == 0
            )
            {
                return false;
            }

            text = text[length..];
        }

        return true;
    }

    public static ProblemException Unstorable(string? field) =>
        ProblemException.Malformed(
            "invalid-text",
            field,
            "The text holds a NUL character or is not valid Unicode. Send plain UTF-8 text."
        );

    public static void Require(string? text, string field, int maxLength)
    {
        if (text?.Length > maxLength)
        {
            throw ProblemException.Impossible(
                "text-too-long",
                field,
                $"The text has {text.Length} characters. Give at most {maxLength}."
            );
        }

        if (!IsStorable(text))
        {
            throw Unstorable(field);
        }
    }

    /// <summary>
    /// The text in quotes, cut short so that a huge value cannot make a huge message.
    /// </summary>
    public static string Quote(ReadOnlySpan<char> text) => $"'{Shorten(text)}'";

    public static string Shorten(ReadOnlySpan<char> text)
    {
        if (text.Length <= QuotedLength)
        {
            return text.ToString();
        }

        // Cutting between the halves of a surrogate pair would leave invalid Unicode.
        var length = char.IsHighSurrogate(text[QuotedLength - 1]) ? QuotedLength - 1 : QuotedLength;
        return $"{text[..length]}…";
    }
}
