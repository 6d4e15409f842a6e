using MathNet.Numerics;

namespace CopulaService.Domain.Numerics;

/// <summary>
/// The regularised incomplete gamma functions P(a, x) and Q(a, x) = 1 − P(a, x) for one shape a.
/// Their cost does not grow with the shape. The argument is y = ln(x/a), which neither underflows
/// for a small shape nor loses digits for a large one.
/// </summary>
internal sealed class IncompleteGamma
{
    private const double LargeShape = 12;
    private const int ExpansionTerms = 30;
    private const int MaxTerms = 200;

    private static readonly double[] JacobianSeries = ExpandJacobian();

    private readonly double _shape;
    private readonly double _logPeak;
    private readonly double[]? _expansion;

    public IncompleteGamma(double shape)
    {
        _shape = shape;
        _logPeak = LogPeak(shape);
        _expansion = shape < LargeShape ? null : Expand(shape);
    }

    /// <summary>
    /// ln(aᵃe⁻ᵃ/Γ(a)). For a large a the three terms of this logarithm nearly cancel, so Stirling's
    /// series is used instead.
    /// </summary>
    public static double LogPeak(double a)
    {
        if (a < LargeShape)
        {
            return a * Math.Log(a) - a - SpecialFunctions.GammaLn(a);
        }

        var s = 1 / (a * a);
        var series =
            (
                1.0 / 12
                - s
                    * (
                        1.0 / 360
                        - s
                            * (
                                1.0 / 1260
                                - s * (1.0 / 1680 - s * (1.0 / 1188 - s * 691.0 / 360360))
                            )
                    )
            ) / a;
        return 0.5 * Math.Log(a) - StandardNormal.LogRootTwoPi - series;
    }

    /// <summary>ln P, ln Q, and the log of the density of y, which is xᵃe⁻ˣ/Γ(a).</summary>
    public (Lanes Lower, Lanes Upper, Lanes Density) Logs(Lanes y)
    {
        // These limits keep x = 0 and x = ∞ out of the arithmetic. The tails underflow long before
        // either is reached.
        y = Clamp(y, -1e9, 20);
        var x = _shape * Exp(y, out var minusOne);
        var halfEtaSquared = Max(minusOne - y, 0);
        var logDensity = _logPeak - _shape * halfEtaSquared;

        // Each of the three methods below gives one tail divided by the density.
        var central = _expansion is null ? Lanes.Zero : halfEtaSquared < 0.5;
        var isUpper = _expansion is null ? x > _shape + 2 : y > 0;
        var (bySeries, byFraction) = (~central & ~isUpper, ~central & isUpper);
        var ratio = Any(central)
            ? UniformExpansion(Sqrt(2 * halfEtaSquared) & central, isUpper)
            : Lanes.One;
        ratio = Any(bySeries) ? Where(bySeries, LowerSeries(x & bySeries), ratio) : ratio;
        ratio = Any(byFraction)
            ? Where(
                byFraction,
                UpperFraction(Where(byFraction, x, Splat(1e3 * (_shape + 2)))),
                ratio
            )
            : ratio;

        var logTail = logDensity + Log(ratio);
        var logRest = Log1mExp(logTail);
        return (Where(isUpper, logRest, logTail), Where(isUpper, logTail, logRest), logDensity);
    }

    /// <summary>P, Q and xᵃe⁻ˣ/Γ(a).</summary>
    public (double Lower, double Upper, double Density) At(double y)
    {
        var (lower, upper, density) = Logs(Splat(y));
        return (Exp(lower).First(), Exp(upper).First(), Exp(density).First());
    }

    // Σ xⁿ/(a(a+1)…(a+n)) (DLMF 8.7.1).
    private Lanes LowerSeries(Lanes x)
    {
        var term = Splat(1 / _shape);
        var sum = term;
        for (var n = 1; n < MaxTerms && Any(term > 1e-17 * sum); n++)
        {
            term *= x * (1 / (_shape + n));
            sum += term;
        }

        return sum;
    }

    // 1/(x+1−a + 1(a−1)/(x+3−a + 2(a−2)/(x+5−a + …))), as a sum of the differences between its
    // convergents (Steed's method).
    private Lanes UpperFraction(Lanes x)
    {
        var d = 1 / (x + (1 - _shape));
        var (change, sum) = (d, d);
        for (var n = 1; n < MaxTerms && Any(Abs(change) > 1e-16 * sum); n++)
        {
            var pull = n * (_shape - n) * d;
            d = 1 / (x + (2 * n + 1 - _shape) + pull);
            change *= -pull * d;
            sum += change;
        }

        return sum;
    }

    // Temme's expansion: Q = Φ(−η√a) + density·Σβₘηᵐ/a, where η²/2 = eʸ − 1 − y and η has the sign
    // of y.
    private Lanes UniformExpansion(Lanes size, Lanes isUpper)
    {
        var eta = Where(isUpper, size, -size);
        var sum = Lanes.Zero;
        for (var m = ExpansionTerms - 1; m >= 0; m--)
        {
            sum = Fma(sum, eta, Splat(_expansion![m]));
        }

        var normalPart =
            StandardNormal.ScaledTail(Min(size * Math.Sqrt(_shape), 39)) * Math.Exp(-_logPeak);
        return Fma(Where(isUpper, sum, -sum), 1 / _shape, normalPart);
    }

    // βₘ = dₘ₊₁ + (m + 2)βₘ₊₂/a, from differentiating the expansion.
    private static double[] Expand(double shape)
    {
        var beta = new double[ExpansionTerms + 2];
        for (var m = ExpansionTerms - 1; m >= 0; m--)
        {
            beta[m] = JacobianSeries[m + 1] + (m + 2) * beta[m + 2] / shape;
        }

        return beta;
    }

    // dy/dη = η/μ = Σdₘηᵐ, where μ = eʸ − 1 = Σcₙηⁿ solves μμ′ = η(1 + μ).
    private static double[] ExpandJacobian()
    {
        var (c, d) = (new double[ExpansionTerms + 2], new double[ExpansionTerms + 1]);
        c[1] = d[0] = 1;
        for (var n = 2; n < c.Length; n++)
        {
            c[n] =
                c[n - 1] / (n + 1) - Enumerable.Range(2, n - 2).Sum(i => c[i] * c[n + 1 - i]) / 2;
            d[n - 1] = -Enumerable.Range(2, n - 1).Sum(i => c[i] * d[n - i]);
        }

        return d;
    }
}
