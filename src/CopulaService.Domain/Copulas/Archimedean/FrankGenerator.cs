using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Copulas.Archimedean;

/// <summary>
/// φ = −ln(A(u)/A(1)) with A(u) = 1 − e^(−θu). For θ > 0 its frailty has the logarithmic
/// distribution. For a negative θ it can join only two variables.
/// </summary>
internal sealed class FrankGenerator(double theta) : FrailtyGenerator
{
    private readonly double _whole = -Expm1(-theta);

    public override int MaxDimension => theta > 0 ? base.MaxDimension : 2;

    public override GeneratorAt At(Lanes logU)
    {
        var u = Exp(logU, out var minusOne);
        var part = -Expm1(-theta * u);
        var logCurvature = Log(theta / part);
        return new(
            Log(-Log(part / _whole, Exp(-theta * u) * Expm1(theta * minusOne) / _whole)),
            logCurvature - theta * u,
            logCurvature
        );
    }

    // u = −ln(1 − z)/θ with z = A(1)e⁻ᵗ, and 1 − u = ln(1 + (e^θ − 1)(1 − e⁻ᵗ))/θ. Once z
    // underflows, u = z/θ.
    public override Lanes Inverse(Lanes logT)
    {
        var t = Exp(logT);
        var (power, rest) = (Exp(-t, out var minusOne), Exp(-theta - t));
        var logU = Log(
            Log(rest - minusOne, -_whole * power) / -theta,
            Log(power - Math.Exp(theta) * minusOne, -Expm1(theta) * minusOne) / -theta
        );
        return Where(t > 500, Math.Log(_whole / theta) - t, logU);
    }

    // |ψ⁽ᵏ⁾| = P(z/(1 − z)), where z = A(1)e⁻ᵗ and P is the polynomial below.
    public override Func<Lanes, Lanes, Lanes> LogDerivative(int order)
    {
        var polynomial = new DerivativePolynomial(order, [0, 1 / theta], (_, j) => (j, j - 1));
        return (logT, logInverse) =>
            polynomial.LogAt(Math.Log(_whole) - Exp(logT) + theta * Exp(logInverse));
    }

    // Kemp (1981): a geometric variable whose chance of success is e^(−θU).
    public override Lanes DrawLogFrailty(RandomStream random) =>
        random.NextLogGeometric(Log(-Log1mExp(-theta * random.NextLanes().Value)));
}
