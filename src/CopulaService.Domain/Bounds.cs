using System.Globalization;

namespace CopulaService.Domain;

/// <summary>The finite values that an input may take. NaN and infinity are never inside.</summary>
internal readonly record struct Bounds(
    double Lower,
    double Upper,
    bool IncludesLower = true,
    bool IncludesUpper = true
)
{
    public static Bounds Finite => Open(double.NegativeInfinity, double.PositiveInfinity);

    public static Bounds Positive => Open(0, double.PositiveInfinity);

    public static Bounds NonNegative => new(0, double.PositiveInfinity, IncludesUpper: false);

    /// <summary>
    /// The range of an amount of money. No real amount is larger, and sums and products of amounts
    /// in this range stay finite.
    /// </summary>
    public static Bounds Amounts => new(0, 1e50);

    public static Bounds Exposures => Amounts with { IncludesLower = false };

    public static Bounds Unit => new(0, 1);

    public static Bounds Open(double lower, double upper) => new(lower, upper, false, false);

    public bool Contains(double value) =>
        double.IsFinite(value)
        && (IncludesLower ? value >= Lower : value > Lower)
        && (IncludesUpper ? value <= Upper : value < Upper);

    /// <summary>
    /// Returns the value if it is in range. Otherwise throws an error that names
    /// <paramref name="field"/>.
    /// </summary>
    public double Require(double value, string field) =>
        Contains(value)
            ? value
            : throw ProblemException.Impossible(
                "out-of-range",
                field,
                $"{Text(value)} is out of range. Give a number {this}."
            );

    public override string ToString()
    {
        var lower = double.IsFinite(Lower)
            ? $"{(IncludesLower ? "at least" : "above")} {Text(Lower)}"
            : null;
        var upper = double.IsFinite(Upper)
            ? $"{(IncludesUpper ? "at most" : "below")} {Text(Upper)}"
            : null;
        return lower is not null && upper is not null
            ? $"{lower} and {upper}"
            : lower ?? upper ?? "that is finite";
    }

    private static string Text(double value) => value.ToString(CultureInfo.InvariantCulture);
}
