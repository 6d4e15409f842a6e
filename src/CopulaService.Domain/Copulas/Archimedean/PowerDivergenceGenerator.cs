using CopulaService.Domain.Copulas.Joint;
using CopulaService.Domain.Numerics;
using MathNet.Numerics;

namespace CopulaService.Domain.Copulas.Archimedean;

/// <summary>
/// φ = (u^(λ+1) − u + λ(1 − u))/(λ(λ + 1)), computed in forms that stay precise near λ = 0, λ = −1
/// and u = 1. With L = ln u and E(a) = (e^(aL) − 1)/a, the derivatives are φ′ = E(λ) and
/// φ″ = u^(λ−1). For λ > −1 the generator is multiplied by λ + 1. That makes φ(0) = 1, so ln φ also
/// stays precise near u = 0.
/// </summary>
internal sealed class PowerDivergenceGenerator : JointGenerator
{
    private const int LastPower = 19;
    private const double NearZero = 1e-30;

    private readonly double _lambda;
    private readonly double _logScale;
    private readonly double[] _series = new double[LastPower + 1];

    public PowerDivergenceGenerator(double lambda)
    {
        _lambda = lambda;
        _logScale = HasZeroSet ? Log1p(lambda) : 0;
        var g = 1.0;
        for (var power = 2; power <= LastPower; power++, g = 1 + (lambda + 1) * g)
        {
            _series[power] = g / SpecialFunctions.Factorial(power);
        }
    }

    /// <summary>
    /// The copula exists in d dimensions exactly when λ ≤ −(d − 2)/(d − 1). A tolerance of 1e-9
    /// lets a limit such as −2/3 be typed as a decimal.
    /// </summary>
    public override int MaxDimension =>
        HasZeroSet
            ? (int)Math.Clamp(1 + 1 / (1 + _lambda) + 1e-9, 2, JointCopula.MaxDimension)
            : base.MaxDimension;

    private bool HasZeroSet => _lambda > -1;

    public override GeneratorAt At(Lanes logU)
    {
        var logSlope = LogMinusE(_lambda, logU);
        var u = Exp(logU, out var minusOne);

        // u − u·E(λ), which is 1 − φ once scaled.
        var rest = u + Exp(logU + logSlope);
        Lanes logValue;
        if (_lambda > -0.5)
        {
            logValue = Log(-minusOne - Exp(logU + logSlope), -rest);
        }
        else
        {
            var logE = LogMinusE(_lambda + 1, logU);
            logValue = logE + Log1p(minusOne * Exp(-logE)) + (_logScale - Math.Log(-_lambda));
            logValue = HasZeroSet ? Where(rest < 0.25, Log1p(-rest), logValue) : logValue;
        }

        var isNearOne = logU * Math.Max(1, Math.Abs(_lambda + 1)) > -0.5;
        return new(
            Any(isNearOne) ? Where(isNearOne, LogSeries(logU), logValue) : logValue,
            logSlope + _logScale,
            (_lambda - 1) * logU - logSlope
        );
    }

    // Newton's method runs on s = logit(1 − u), because ln φ is nearly linear in s at both ends. If
    // the copula has a zero set, it is logit φ that is nearly linear, so that is used instead.
    public override Lanes Inverse(Lanes logT)
    {
        var isZero = HasZeroSet ? ~(logT < 0) : Lanes.Zero;
        var target = Linearised(Where(isZero, -1, logT));
        var root = new BracketedNewton(
            Min(0.5 * (target + (Math.Log(2) - _logScale)), 2),
            -Probability.LargestLogit - 10,
            3e5
        );
        while (root.Continues)
        {
            var logU = -Softplus(root.Estimate);
            var at = At(logU);
            var logSlope = at.LogSlope - at.LogValue + 2 * logU + root.Estimate;
            var value = Linearised(at.LogValue);
            root.Step(value - target, Exp(logSlope + value - at.LogValue));
        }

        return Where(isZero, double.NegativeInfinity, -Softplus(root.Estimate));
    }

    // With g = −1/E(λ) at x = ψ(t), |ψ⁽ᵏ⁾| = gᵏ·x^(1−k)·P(g), before scaling.
    public override Func<Lanes, Lanes, Lanes> LogDerivative(int order)
    {
        var polynomial = new DerivativePolynomial(order, [1], (k, j) =>
            (1 - k - (k + j) * _lambda, k + j - 1)
        );
        return (_, logX) =>
            -LogMinusE(_lambda, logX) is var logG
                ? order * (logG - _logScale) + (1 - order) * logX + polynomial.LogAt(logG)
                : default;
    }

    /// <summary>
    /// Returns ln x, where x solves φ′(x) = φ′(u)/w. It is −∞ if φ′ is never that steep.
    /// </summary>
    public Lanes SolveForSlope(Lanes logU, Lanes logW) =>
        _lambda switch
        {
            > NearZero => Log1mExp(Min(Log1mExp(_lambda * logU) - logW, 0)) * (1 / _lambda),
            < -NearZero => Softplus(InverseSoftplus(_lambda * logU) - logW) * (1 / _lambda),
            _ => logU * Exp(-logW),
        };

    private static Lanes LogMinusE(double a, Lanes logU) =>
        a switch
        {
            > NearZero => Log1mExp(a * logU) - Math.Log(a),
            < -NearZero => InverseSoftplus(a * logU) - Math.Log(-a),
            _ => Log(-logU),
        };

    private Lanes Linearised(Lanes logValue) =>
        HasZeroSet ? logValue - Log1mExp(logValue) : logValue;

    // φ = Σ g(k)Lᵏ/k! from k = 2, with g(2) = 1 and g(k + 1) = 1 + (λ + 1)g(k).
    private Lanes LogSeries(Lanes logU)
    {
        var sum = Lanes.Zero;
        for (var power = LastPower; power >= 2; power--)
        {
            sum = Fma(sum, logU, Splat(_series[power]));
        }

        return Log(sum * logU * logU) + _logScale;
    }
}
