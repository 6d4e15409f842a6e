using System.Globalization;

namespace CopulaService.Api.Platform.Pages;

/// <summary>How a page writes numbers, times and long names.</summary>
internal static class Wording
{
    private const string Absent = "–";

    /// <summary>
    /// Rounds to a whole number from 100 up, and to three significant digits below that. Very large
    /// and very small values get an exponent.
    /// </summary>
    public static string Number(double? value) =>
        value switch
        {
            null or double.NaN => Absent,
            double.PositiveInfinity => "infinite",
            0 => "0",
            { } number => number.ToString(
                Math.Abs(number) switch
                {
                    >= 1e15 or < 1e-4 => "0.##e0",
                    >= 100 => "N0",
                    _ => "G3",
                },
                CultureInfo.InvariantCulture
            ),
        };

    /// <summary>Rounds to a fixed number of decimals. Adding zero turns −0 into 0.</summary>
    public static string Fixed(double? value, int decimals) =>
        value is { } number && Math.Abs(number) < 1e9
            ? (Math.Round(number, decimals) + 0.0).ToString(
                $"N{decimals}",
                CultureInfo.InvariantCulture
            )
            : Number(value);

    public static string Percent(double share) => $"{Number(100 * share)}%";

    public static string Level(double level) => $"{100 * level:G8}%";

    /// <summary>
    /// A label for an axis, such as 2.5m for 2,500,000. The factor 1.00001 allows for a tick that
    /// rounding has left just below a power of ten.
    /// </summary>
    public static string Compact(double value) =>
        (1.00001 * Math.Abs(value)) switch
        {
            >= 1e12 => Number(value / 1e12) + "tn",
            >= 1e9 => $"{value / 1e9:G4}bn",
            >= 1e6 => $"{value / 1e6:G4}m",
            >= 1e3 => $"{value / 1e3:G4}k",
            _ => $"{value + 0.0:G4}",
        };

    public static string Time(DateTime at) => $"{at:yyyy-MM-dd HH:mm:ss} UTC";

    public static string Parameters(IReadOnlyDictionary<string, double> parameters) =>
        string.Join(
            ", ",
            parameters.Select(parameter => $"{parameter.Key} {Number(parameter.Value)}")
        );

    /// <summary>
    /// Cuts out the middle, since the names of columns often differ only at one end.
    /// </summary>
    public static string Shorten(string name, int maxLength) =>
        new StringInfo(name) is var text && text.LengthInTextElements > maxLength
            ? text.SubstringByTextElements(0, maxLength / 2)
                + "…"
                + text.SubstringByTextElements(text.LengthInTextElements - (maxLength - 1) / 2)
            : name;
}
