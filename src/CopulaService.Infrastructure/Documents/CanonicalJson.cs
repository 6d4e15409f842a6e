using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using CopulaService.Domain;
using CopulaService.Domain.Registry;

namespace CopulaService.Infrastructure.Documents;

/// <summary>
/// The JSON Canonicalization Scheme of RFC 8785: one text for a value, however it was spelt.
/// </summary>
internal static class CanonicalJson
{
    public static string Of(string json)
    {
        using var document = JsonDocument.Parse(json);
        return Of(document.RootElement);
    }

    public static string Of(JsonElement value)
    {
        var text = new StringBuilder();
        try
        {
            Write(text, value);
        }
        catch (InvalidOperationException)
        {
            // JsonElement reports half of a surrogate pair only when the string is read.
            throw UserText.Unstorable(null);
        }

        return text.ToString();
    }

    /// <summary>The SHA-256 of the text's UTF-8 bytes, in lower-case hexadecimal.</summary>
    public static string Sha256(string text) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    /// <summary>
    /// ECMAScript's Number::toString: the shortest digits that read back, with an exponent outside
    /// 1e-6 to 1e21.
    /// </summary>
    public static string Number(double value)
    {
        if (!double.IsFinite(value))
        {
            throw ProblemException.Malformed(
                "number-too-large",
                null,
                "A number is too large for double precision."
            );
        }

        if (value == 0)
        {
            return "0";
        }

        // value = 0.digits × 10^point
        var parts = Shortest(Math.Abs(value)).Split('E');
        var padded = parts[0].Replace(".", "", StringComparison.Ordinal);
        var digits = padded.Trim('0');
        var point =
            (parts[0].IndexOf('.') is >= 0 and var dot ? dot : padded.Length)
            - padded.AsSpan().IndexOfAnyExcept('0')
            + (parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0);

        var magnitude = point switch
        {
            > 21 or <= -6 => (digits.Length > 1 ? digits.Insert(1, ".") : digits)
                + (point - 1).ToString("'e+'0;'e-'0", CultureInfo.InvariantCulture),
            <= 0 => $"0.{new string('0', -point)}{digits}",
            _ => digits.Length <= point ? digits.PadRight(point, '0') : digits.Insert(point, "."),
        };
        return value < 0 ? $"-{magnitude}" : magnitude;
    }

    /// <summary>
    /// .NET's shortest form is a digit too short for a few powers of two, such as 2^-25.
    /// </summary>
    private static string Shortest(double value) =>
        value.ToString("R", CultureInfo.InvariantCulture) is var text
        && double.Parse(text, CultureInfo.InvariantCulture) == value
            ? text
            : value.ToString("G17", CultureInfo.InvariantCulture);

    private static void Write(StringBuilder text, JsonElement value)
    {
        switch (value.ValueKind)
        {
            case JsonValueKind.Object:
                WriteObject(text, value);
                break;
            case JsonValueKind.Array:
                text.Append('[');
                foreach (var (index, item) in value.EnumerateArray().Index())
                {
                    Write(text.Append(index == 0 ? "" : ","), item);
                }

                text.Append(']');
                break;
            case JsonValueKind.String:
                WriteString(text, value.GetString()!);
                break;
            case JsonValueKind.Number:
                text.Append(Number(value.TryGetDouble(out var number) ? number : double.NaN));
                break;
            default:
                text.Append(value.GetRawText());
                break;
        }
    }

    private static void WriteObject(StringBuilder text, JsonElement value)
    {
        string? previous = null;
        text.Append('{');
        foreach (
            var property in value
                .EnumerateObject()
                .OrderBy(property => property.Name, StringComparer.Ordinal)
        )
        {
            if (property.Name == previous)
            {
                throw ProblemException.Malformed(
                    "duplicate-field",
                    null,
                    $"The field {UserText.Quote(previous)} is given twice."
                );
            }

            WriteString(text.Append(previous is null ? "" : ","), property.Name);
            Write(text.Append(':'), property.Value);
            previous = property.Name;
        }

        text.Append('}');
    }

    private static void WriteString(StringBuilder text, string value)
    {
        // The RFC allows NUL, but jsonb does not, and both databases must accept the same
        // documents.
        if (!UserText.IsStorable(value))
        {
            throw UserText.Unstorable(null);
        }

        text.Append('"');
        foreach (var character in value)
        {
            _ = character switch
            {
                '"' or '\\' => text.Append('\\').Append(character),
                '\b' => text.Append("\\b"),
                '\t' => text.Append("\\t"),
                '\n' => text.Append("\\n"),
                '\f' => text.Append("\\f"),
                '\r' => text.Append("\\r"),
                < ' ' => text.Append(CultureInfo.InvariantCulture, $"\\u{(int)character:x4}"),
                _ => text.Append(character),
            };
        }

        text.Append('"');
    }
}
