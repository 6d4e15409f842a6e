using System.Globalization;
using System.Runtime.CompilerServices;

namespace CopulaService.Infrastructure.Datasets;

/// <summary>What separates a number's whole part from its fraction.</summary>
internal enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>
/// A cell read as a number under each decimal mark, and NaN where it is none: 1,234 is 1234 or
/// 1.234.
/// </summary>
/// <param name="Currency">The cell's currency, if it names one.</param>
internal readonly record struct NumberText(
    double WithPoint,
    double WithComma,
    string? Currency = null
)
{
    public static readonly NumberText None = new(double.NaN, double.NaN);

    private const NumberStyles Unsigned =
        NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
    private const int MaxDecoratedLength = 100;
    private const string Minuses = "-\u2212";
    private const string Spacers = " \u00A0\u202F\u2009'\u2019";

    public bool IsNumber => !double.IsNaN(WithPoint) || !double.IsNaN(WithComma);

    /// <summary>Reads a cell that has no surrounding space. Most cells of a book are 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NumberText Parse(ReadOnlySpan<char> cell) =>
        cell is ['0'] ? default : ParseAny(cell);

    private static NumberText ParseAny(ReadOnlySpan<char> cell)
    {
        // Most cells are a few digits, or a key that starts with a letter. Only three decimals
        // could be a group of thousands.
        if (cell is not [.., '.', _, _, _] && Short(cell) is { IsNumber: true } quick)
        {
            return quick;
        }

        if (cell.IsEmpty || (char.IsAsciiLetter(cell[0]) && !CurrencyMarks.MayStart(cell)))
        {
            return None;
        }

        if (
            cell is not [.., '.', _, _, _]
            && Plain(cell, Unsigned | NumberStyles.AllowLeadingSign) is var plain and not double.NaN
        )
        {
            return new(plain, cell.Contains('.') ? double.NaN : plain);
        }

        if (cell.Length > MaxDecoratedLength)
        {
            return None;
        }

        // East Asian keyboards type full-width forms of ASCII.
        Span<char> narrow = stackalloc char[cell.Length];
        for (var index = 0; index < cell.Length; index++)
        {
            narrow[index] = cell[index] is >= '\uFF01' and <= '\uFF5E'
                ? (char)(cell[index] - '\uFF01' + '!')
                : cell[index];
        }

        return Decorated(narrow);
    }

    /// <summary>
    /// The number, or NaN. With no mark known, only a cell that reads the same under both is a
    /// number.
    /// </summary>
    public double With(DecimalMark? mark) =>
        mark switch
        {
            DecimalMark.Point => WithPoint,
            DecimalMark.Comma => WithComma,
            _ => WithPoint == WithComma ? WithPoint : double.NaN,
        };

    /// <summary>
    /// Up to 15 digits and a point. The digits and the power of ten are exact, so one division
    /// rounds correctly.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static NumberText Short(ReadOnlySpan<char> cell)
    {
        if (cell.Length is 0 or > 15 || cell is ".")
        {
            return None;
        }

        var (digits, scale) = (0L, 0L);
        foreach (var character in cell)
        {
            if (char.IsAsciiDigit(character))
            {
                (digits, scale) = ((10 * digits) + character - '0', 10 * scale);
            }
            else if (character == '.' && scale == 0)
            {
                scale = 1;
            }
            else
            {
                return None;
            }
        }

        return scale == 0 ? new(digits, digits) : new((double)digits / scale, double.NaN);
    }

    // Adding zero turns a negative zero, which rounding leaves in some exports, into an ordinary
    // one.
    private static double Plain(ReadOnlySpan<char> text, NumberStyles styles) =>
        double.TryParse(text, styles, CultureInfo.InvariantCulture, out var number)
        && double.IsFinite(number)
            ? number + 0.0
            : double.NaN;

    /// <summary>
    /// Takes off one sign or pair of brackets and one currency, in either order: -£5, £(5), (5 €),
    /// 5-.
    /// </summary>
    private static NumberText Decorated(ReadOnlySpan<char> text)
    {
        var sign = TakeSign(ref text);
        var currency = CurrencyMarks.Take(ref text);
        sign ??= TakeSign(ref text);
        if (text.IsEmpty || !(char.IsAsciiDigit(text[0]) || text[0] is '.' or ','))
        {
            return None;
        }

        var factor = sign ?? 1;
        return new(
            (factor * Grouped(text, '.', ',')) + 0.0,
            (factor * Grouped(text, ',', '.')) + 0.0,
            currency
        );
    }

    private static int? TakeSign(ref ReadOnlySpan<char> text)
    {
        (int? Sign, Range Kept) found = text switch
        {
            ['(', .., ')'] => (-1, 1..^1),

            ['+', ..] => (1, 1..),
            [var first, ..] when Minuses.Contains(first) => (-1, 1..),
            // In Swiss 12.- and Nordic 12,- the dash stands for no cents. It is not a minus.
            [.., >= '0' and <= '9', '.' or ',', '-' or '\u2013' or '\u2014'] => (null, ..^1),
            [.., var last] when Minuses.Contains(last) => (-1, ..^1),
            _ => (null, ..),
        };
        text = text[found.Kept].Trim();
        return found.Sign;
    }

    /// <summary>
    /// Reads digits that may be grouped, with one separator throughout. The first group does not
    /// start with 0, and the others have three digits: 1,234,567. India writes 12,34,567.
    /// </summary>
    private static double Grouped(ReadOnlySpan<char> text, char mark, char otherMark)
    {
        Span<char> plain = stackalloc char[MaxDecoratedLength];
        var length = text.IndexOfAnyExceptInRange('0', '9') is >= 0 and var end ? end : text.Length;
        text[..length].CopyTo(plain);
        var rest = text[length..];
        if (
            length is >= 1 and <= 3
            && text[0] != '0'
            && rest is [var separator, ..]
            && (separator == otherMark || Spacers.Contains(separator))
        )
        {
            var pairs = 0;
            while (
                separator == ','
                && length - 2 * pairs <= 2
                && rest is [',', >= '0' and <= '9', >= '0' and <= '9', ',', ..]
            )
            {
                rest[1..3].CopyTo(plain[length..]);
                (length, pairs) = (length + 2, pairs + 1);
                rest = rest[3..];
            }

            var triples = 0;
            while (
                rest.Length >= 4
                && rest[0] == separator
                && !rest[1..4].ContainsAnyExceptInRange('0', '9')
            )
            {
                rest[1..4].CopyTo(plain[length..]);
                (length, triples) = (length + 3, triples + 1);
                rest = rest[4..];
            }

            if ((!rest.IsEmpty && rest[0] != mark) || (pairs > 0 && triples != 1))
            {
                return double.NaN;
            }
        }

        rest.Replace(plain[length..], mark, '.');
        return rest.Contains(otherMark)
            ? double.NaN
            : Plain(plain[..(length + rest.Length)], Unsigned);
    }
}
