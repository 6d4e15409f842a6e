using System.Globalization;

namespace CopulaService.Infrastructure.Datasets;

/// <summary>What separates a number's whole part from its fraction.</summary>
internal enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>A cell read as a number under each decimal mark, and NaN where it is none: 1,234 is 1234 or 1.234.</summary>
/// <param name="Currency">The cell's currency sign, or NUL.</param>
internal readonly record struct NumberText(double WithPoint, double WithComma, char Currency = '\0')
{
    public static readonly NumberText None = new(double.NaN, double.NaN);

    private const NumberStyles Unsigned = NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
    private const int MaxDecoratedLength = 100;
    private const string Minuses = "-\u2212";
    private const string Spacers = " \u00A0\u202F\u2009'\u2019";

    private static readonly (string Code, char Sign)[] CurrencyCodes = [("GBP", '£'), ("EUR", '€'), ("USD", '$'), ("CHF", '₣')];

    public bool IsNumber => !double.IsNaN(WithPoint) || !double.IsNaN(WithComma);

    /// <summary>Reads a cell that has no surrounding space.</summary>
    public static NumberText Parse(ReadOnlySpan<char> cell)
    {
        // Most loss cells are a bare zero, and most others are plain. Only three decimals could be a group of thousands.
        if (cell is "0")
        {
            return default;
        }

        if (cell is not [.., '.', _, _, _] && Plain(cell, Unsigned | NumberStyles.AllowLeadingSign) is var plain and not double.NaN)
        {
            return new(plain, cell.Contains('.') ? double.NaN : plain);
        }

        return cell.Length <= MaxDecoratedLength ? Decorated(cell) : None;
    }

    public static bool IsCurrencySign(char sign) => char.GetUnicodeCategory(sign) == UnicodeCategory.CurrencySymbol && sign != '¢';

    /// <summary>The number, or NaN. With no mark known, only a cell that reads the same under both is a number.</summary>
    public double With(DecimalMark? mark) => mark switch
    {
        DecimalMark.Point => WithPoint,
        DecimalMark.Comma => WithComma,
        _ => WithPoint == WithComma ? WithPoint : double.NaN,
    };

    // Adding zero turns a negative zero, which rounding leaves in some exports, into an ordinary one.
    private static double Plain(ReadOnlySpan<char> text, NumberStyles styles) =>
        double.TryParse(text, styles, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number) ? number + 0.0 : double.NaN;

    /// <summary>Takes off one sign or pair of brackets and one currency, in either order: -£5, £(5), (5 €), 5-.</summary>
    private static NumberText Decorated(ReadOnlySpan<char> text)
    {
        var sign = TakeSign(ref text);
        var currency = TakeCurrency(ref text);
        sign ??= TakeSign(ref text);
        if (text.IsEmpty || !(char.IsAsciiDigit(text[0]) || text[0] is '.' or ','))
        {
            return None;
        }

        var factor = sign ?? 1;
        return new((factor * Grouped(text, '.', ',')) + 0.0, (factor * Grouped(text, ',', '.')) + 0.0, currency);
    }

    private static int? TakeSign(ref ReadOnlySpan<char> text)
    {
        (int? Sign, Range Kept) found = text switch
        {
            ['(', .., ')'] => (-1, 1..^1),
            ['+', ..] => (1, 1..),
            [var first, ..] when Minuses.Contains(first) => (-1, 1..),
            [.., var last] when Minuses.Contains(last) => (-1, ..^1),
            _ => (null, ..),
        };
        text = text[found.Kept].Trim();
        return found.Sign;
    }

    private static char TakeCurrency(ref ReadOnlySpan<char> text)
    {
        (char Sign, Range Kept) found = text switch
        {
            [var first, ..] when IsCurrencySign(first) => (first, 1..),
            [.., var last] when IsCurrencySign(last) => (last, ..^1),
            _ => ('\0', ..),
        };
        foreach (var (code, sign) in CurrencyCodes)
        {
            found = found.Sign != '\0' ? found
                : text.StartsWith(code) ? (sign, code.Length..)
                : text.EndsWith(code) ? (sign, ..^code.Length)
                : found;
        }

        text = text[found.Kept].Trim();
        return found.Sign;
    }

    /// <summary>Thousands come in threes after a first group that does not start with 0, all with the same separator.</summary>
    private static double Grouped(ReadOnlySpan<char> text, char mark, char otherMark)
    {
        Span<char> plain = stackalloc char[MaxDecoratedLength];
        var length = text.IndexOfAnyExceptInRange('0', '9') is >= 0 and var end ? end : text.Length;
        text[..length].CopyTo(plain);
        var rest = text[length..];
        if (length is >= 1 and <= 3 && text[0] != '0' && rest is [var separator, ..]
            && (separator == otherMark || Spacers.Contains(separator)))
        {
            while (rest.Length >= 4 && rest[0] == separator && !rest[1..4].ContainsAnyExceptInRange('0', '9'))
            {
                rest[1..4].CopyTo(plain[length..]);
                length += 3;
                rest = rest[4..];
            }

            if (!rest.IsEmpty && rest[0] != mark)
            {
                return double.NaN;
            }
        }

        rest.Replace(plain[length..], mark, '.');
        return rest.Contains(otherMark) ? double.NaN : Plain(plain[..(length + rest.Length)], Unsigned);
    }
}
