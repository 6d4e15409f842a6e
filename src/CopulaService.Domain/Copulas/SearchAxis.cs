namespace CopulaService.Domain.Copulas;

/// <summary>
/// The range over which a fit searches one parameter, and the scale on which the likelihood is
/// nearly a parabola.
/// </summary>
internal sealed record SearchAxis(
    double Lower,
    double Upper,
    Func<double, double> ToScale,
    Func<double, double> FromScale
)
{
    public static SearchAxis Correlation { get; } = new(-0.9999, 0.9999, Math.Atanh, Math.Tanh);

    /// <summary>Degrees of freedom, searched by their reciprocal.</summary>
    public static SearchAxis DegreesOfFreedom(double lower, double upper) =>
        new(lower, upper, df => -1 / df, x => -1 / x);

    /// <summary>ln(parameter + shift).</summary>
    public static SearchAxis Logarithmic(double lower, double upper, double shift = 0) =>
        new(lower, upper, value => Math.Log(value + shift), x => Math.Exp(x) - shift);

    /// <summary>
    /// Converts a point on the search scale back to the parameter. The bounds are returned exactly,
    /// so that an estimate on a bound can be recognised.
    /// </summary>
    public double ValueAt(double x) =>
        x <= ToScale(Lower) ? Lower
        : x >= ToScale(Upper) ? Upper
        : Math.Clamp(FromScale(x), Lower, Upper);
}
