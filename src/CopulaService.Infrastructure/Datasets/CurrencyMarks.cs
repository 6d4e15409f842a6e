using System.Globalization;

namespace CopulaService.Infrastructure.Datasets;

/// <summary>The signs, codes and abbreviations that stand beside an amount of money.</summary>
internal static class CurrencyMarks
{
    private const int Longest = 4;

    private const string Codes =
        "AED ARS AUD BGN BHD BRL CAD CHF CLP CNY COP CZK DKK EGP EUR GBP HKD HRK HUF IDR ILS INR "
        + "ISK JOD JPY KES KRW KWD MAD MXN MYR NGN NOK NZD OMR PEN PHP PKR PLN QAR RMB RON RSD "
        + "RUB SAR SEK SGD THB TND TRY TWD UAH USD VND ZAR";

    private const string Abbreviations =
        "Fr Fr. fr. SFr SFr. sFr. kr kr. Kr Kr. zł zl Kč Ft lei kn din din. лв лв. руб руб. р. грн "
        + "TL R Rs Rs. RM Rp Rp. S/ S/. 円 元 원 A$ AU$ C$ CA$ HK$ MX$ NT$ NZ$ R$ S$ US$";

    // Marks that mean one currency, so that a column may mix them.
    private static readonly Dictionary<string, string> Synonyms = new()
    {
        ["GBP"] = "£",
        ["EUR"] = "€",
        ["USD"] = "$",
        ["US$"] = "$",
        ["₣"] = "CHF",
        ["Fr"] = "CHF",
        ["fr"] = "CHF",
        ["SFr"] = "CHF",
        ["sFr"] = "CHF",
        ["Kr"] = "kr",
        ["PLN"] = "zł",
        ["zl"] = "zł",
        ["CZK"] = "Kč",
        ["INR"] = "₹",
        ["Rs"] = "₹",
    };

    private static readonly Dictionary<string, string>.AlternateLookup<ReadOnlySpan<char>> Known =
        $"{Codes} {Abbreviations}"
            .Split(' ')
            .Concat(Signs())
            .ToDictionary(
                mark => mark,
                mark => Synonyms.GetValueOrDefault(mark.TrimEnd('.'), mark.TrimEnd('.'))
            )
            .GetAlternateLookup<ReadOnlySpan<char>>();

    /// <summary>
    /// Takes a mark off either end of the text, and returns its currency, or null if there is none.
    /// </summary>
    public static string? Take(ref ReadOnlySpan<char> text)
    {
        for (var length = Math.Min(Longest, text.Length - 1); length > 0; length--)
        {
            if (MayBeMark(text[0]) && Find(text[..length], text[length]) is { } before)
            {
                text = text[length..].Trim();
                return before;
            }

            if (MayBeMark(text[^1]) && Find(text[^length..], text[^(length + 1)]) is { } after)
            {
                text = text[..^length].Trim();
                return after;
            }
        }

        return null;
    }

    /// <summary>
    /// A quick test of text that starts with a letter, which rules out most names and keys.
    /// </summary>
    public static bool MayStart(ReadOnlySpan<char> text)
    {
        var letters = 1;
        while (letters < text.Length && char.IsLetter(text[letters]))
        {
            letters++;
        }

        return letters < Math.Min(Longest, text.Length)
            && (
                !char.IsAsciiDigit(text[letters])
                || Find(text[..letters], text[letters]) is not null
            );
    }

    private static bool MayBeMark(char end) => !char.IsAsciiDigit(end);

    // Capitals that touch a digit are more often a key, such as RM100, than an amount.
    private static string? Find(ReadOnlySpan<char> mark, char neighbour) =>
        Known.TryGetValue(mark, out var currency)
        && (
            !char.IsAsciiDigit(neighbour)
            || mark.ContainsAnyExceptInRange('A', 'Z')
            || mark is "GBP" or "EUR" or "USD" or "CHF"
        )
            ? currency
            : null;

    // An amount in cents is not an amount in dollars.
    private static IEnumerable<string> Signs() =>
        Enumerable
            .Range(0, char.MaxValue)
            .Select(code => (char)code)
            .Where(sign =>
                char.GetUnicodeCategory(sign) == UnicodeCategory.CurrencySymbol && sign != '¢'
            )
            .Select(sign => sign.ToString());
}
