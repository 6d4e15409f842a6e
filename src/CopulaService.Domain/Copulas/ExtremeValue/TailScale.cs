namespace CopulaService.Domain.Copulas.ExtremeValue;

/// <summary>
/// Lets a fit search on the scale −ln(1 − λ), where λ is the upper tail coefficient. On the scale
/// of a family's own parameter, the likelihood can be flat for a long way near independence.
/// </summary>
internal static class TailScale
{
    public static SearchAxis Axis(
        Bounds bounds,
        Func<double, double> toTail,
        Func<double, double> fromTail
    ) =>
        new(bounds.Lower, bounds.Upper, value => -Log1p(-toTail(value)), x => fromTail(-Expm1(-x)));

    /// <summary>
    /// Gumbel's λ at this Kendall's tau, which is nearly that of any symmetric extreme-value
    /// copula.
    /// </summary>
    public static double RoughTail(double tau) => 2 - Math.Pow(2, 1 - Math.Clamp(tau, 0.01, 0.99));
}
