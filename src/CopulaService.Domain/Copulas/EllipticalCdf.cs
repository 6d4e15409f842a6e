using MathNet.Numerics.Integration;

namespace CopulaService.Domain.Copulas;

/// <summary>
/// The cdf of a Gaussian or Student pair, from Plackett's identity ∂C/∂ρ = g(Q)/(2π√(1 − ρ²)), where
/// Q = (x² − 2ρxy + y²)/(1 − ρ²) and g is the chance that the squared radius exceeds Q. A coordinate's score is its quantile.
/// </summary>
internal static class EllipticalCdf
{
    private const double PanelRatio = 3;
    private const int MaxPanels = 34;

    // Later panels hold ever less of the integral, so they need fewer nodes.
    private static readonly (double Node, double Weight)[][] PanelRules = [.. new[] { 16, 12, 10, 9, 8, 7, 6 }.Select(GaussRule)];

    /// <summary>The Gauss-Legendre rule on (0, 1).</summary>
    public static (double Node, double Weight)[] GaussRule(int order)
    {
        var rule = new GaussLegendreRule(0, 1, order);
        return [.. rule.Abscissas.Zip(rule.Weights).OrderBy(point => point.First)];
    }

    /// <summary>
    /// Integrates from ρ = ±1, where the copula is a Fréchet bound. With t² = (1 − |ρ|)/(1 + |ρ|) the integrand turns sharply near
    /// t = |x − y|/2, so panels shrink geometrically toward t = 0 until what is left cannot matter.
    /// </summary>
    public static Lanes FromFrechetBound(in Coordinate u, in Coordinate v, double rho, Func<Lanes, Lanes> radialSurvival)
    {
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
            var (sum, innermost) = (Lanes.Zero, Lanes.Zero);
            var rule = PanelRules[Math.Min(panel, PanelRules.Length - 1)];
            for (var i = rule.Length - 1; i >= 0; i--)
            {
                var t = bottom + width * rule[i].Node;
                innermost = radialSurvival(Fma(apart, 1 + 1 / (t * t), together * (1 + t * t)));
                sum = Fma(innermost, width * rule[i].Weight / (Math.PI * (1 + t * t)), sum);
            }

            integral += sum & unfinished;

            // Q is least at t⁴ = apart/together; below that the integrand only falls, and this bounds the rest.
            unfinished &= (innermost * bottom > negligible) | (together * Math.Pow(bottom, 4) > apart + 1e-12);
        }

        return rho < 0 ? Max(u.U - v.U.Flipped, 0) + integral : Min(u.U.Value, v.U.Value) - integral;
    }
}
