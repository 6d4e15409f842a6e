using System.Text;

namespace CopulaService.Infrastructure.Datasets.Claims;

/// <summary>Tells when two names differ only in spaces, hyphens, case or accents.</summary>
internal static class Spellings
{
    // Each word is a letter and then its accented forms. The runtime cannot take accents off
    // without ICU, which the service does not need otherwise.
    private const string Accented =
        "aàáâãäåāăąǎạảấầẩẫậắằẳẵặ cçćĉċč dďđ eèéêëēĕėęěẹẻẽếềểễệ gĝğġģ hĥ iìíîïĩīĭįǐỉịı jĵ "
        + "kķ lĺļľł nñńņň oòóôõöōŏőơǒọỏốồổỗộớờởỡợø rŕŗř sśŝşšș tţťț uùúûüũūŭůűųưǔụủứừửữự wŵ "
        + "yýÿŷỳỵỷỹ zźżž αά εέ ηή ιΐίϊ οό υΰϋύ ωώ её";

    private static readonly Dictionary<char, char> Unaccented = Accented
        .Split(' ')
        .SelectMany(word => word[1..].Select(letter => (letter, word[0])))
        .ToDictionary();

    /// <summary>The same text for every spelling of a name.</summary>
    public static string KeyOf(string name)
    {
        var key = new StringBuilder();
        var followsGap = false;
        foreach (
            var character in name.ToLowerInvariant().Replace("ß", "ss", StringComparison.Ordinal)
        )
        {
            if (IsGap(character))
            {
                followsGap = true;
            }
            else if (character is not (>= '\u0300' and <= '\u036F' or '\u00AD' or '\u200B'))
            {
                // A gap between digits counts: the codes 1-11 and 11-1 are different perils.
                var partsDigits =
                    followsGap && char.IsDigit(character) && key is [.., >= '0' and <= '9'];
                key.Append(partsDigits ? " " : "")
                    .Append(Unaccented.GetValueOrDefault(character, character));
                followsGap = false;
            }
        }

        return key.ToString();
    }

    private static bool IsGap(char character) =>
        char.IsWhiteSpace(character) || character is '-' or '_' or >= '\u2010' and <= '\u2015';
}
