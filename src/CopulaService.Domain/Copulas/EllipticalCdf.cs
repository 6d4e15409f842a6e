using MathNet.Numerics.Integration;

namespace CopulaService.Domain.Copulas;

/// <summary>
/// The cdf of a Gaussian or Student pair, from Plackett's identity ∂C/∂ρ = g(Q)/(2π√(1 − ρ²)). Here
/// Q = (x² − 2ρxy + y²)/(1 − ρ²), and g(Q) is the probability that the squared radius exceeds Q.
/// The quantiles x and y are the scores of the two coordinates.
/// </summary>
internal static class EllipticalCdf
{
    private const double PanelRatio = 3;
    private const int MaxPanels = 34;

    // Later panels hold ever less of the integral, so they need fewer nodes.
    private static readonly (double Node, double Weight)[][] PanelRules =
    [
        .. new[] { 16, 12, 10, 9, 8, 7, 6 }.Select(GaussRule),
    ];

    /// <summary>The Gauss-Legendre rule on (0, 1).</summary>
    public static (double Node, double Weight)[] GaussRule(int order)
    {
        var rule = new GaussLegendreRule(0, 1, order);
        return [.. rule.Abscissas.Zip(rule.Weights).OrderBy(point => point.First)];
    }

    /// <summary>
    /// Integrates the identity starting from ρ = ±1, where the copula is a Fréchet bound. The
    /// variable is t, with t² = (1 − |ρ|)/(1 + |ρ|). The integrand turns sharply near
    /// t = |x − y|/2, so the range is split into panels that shrink geometrically toward t = 0. The
    /// sum stops when the rest is negligible.
    /// </summary>
    /// <param name="df">Null for the Gaussian.</param>
    public static Lanes FromFrechetBound(in Coordinate u, in Coordinate v, double rho, double? df)
    {
        Span<Lanes> room = stackalloc Lanes[PanelRules[0].Length];
        var y = rho < 0 ? -v.Score : v.Score;
        var apart = 0.25 * (u.Score - y) * (u.Score - y);
        var together = 0.25 * (u.Score + y) * (u.Score + y);
        var negligible = 1e-15 * Min(u.U.Tail, v.U.Tail);
        var integral = Lanes.Zero;
        var unfinished = ~(u.U.IsEnd | v.U.IsEnd);
        var top = Math.Sqrt((1 - Math.Abs(rho)) / (1 + Math.Abs(rho)));
        for (var panel = 0; panel < MaxPanels && Any(unfinished); panel++, top /= PanelRatio)
        {
            var (bottom, width) = (top / PanelRatio, top - top / PanelRatio);
            var rule = PanelRules[Math.Min(panel, PanelRules.Length - 1)];
            var values = room[..rule.Length];
            for (var i = 0; i < values.Length; i++)
            {
                var t = bottom + width * rule[i].Node;
                values[i] = Fma(apart, 1 + 1 / (t * t), together * (1 + t * t));
            }

            ToRadialSurvival(values, df);
            var sum = Lanes.Zero;
            for (var i = values.Length - 1; i >= 0; i--)
            {
                var t = bottom + width * rule[i].Node;
                sum = Fma(values[i], width * rule[i].Weight / (Math.PI * (1 + t * t)), sum);
            }

            integral += sum & unfinished;

            // Q is smallest at t⁴ = apart/together. Below that t the integrand only falls, so its
            // last value times the remaining width bounds the rest of the integral.
            unfinished &=
                (values[0] * bottom > negligible)
                | (together * (bottom * bottom * bottom * bottom) > apart + 1e-12);
        }

        return rho < 0
            ? Max(u.U - v.U.Flipped, 0) + integral
            : Min(u.U.Value, v.U.Value) - integral;
    }

    // g = (1 + Q/ν)^(−ν/2) for Student, and e^(−Q/2) for the Gaussian. The logarithms and the
    // exponentials have separate loops, so that the processor can overlap successive calls.
    private static void ToRadialSurvival(Span<Lanes> values, double? df)
    {
        for (var i = 0; i < values.Length && df is { } nu; i++)
        {
            values[i] = Log1p(values[i] * (1 / nu));
        }

        var power = -(df ?? 1) / 2;
        foreach (ref var value in values)
        {
            value = Exp(power * value);
        }
    }
}
