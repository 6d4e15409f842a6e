using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Copulas.Archimedean;

/// <summary>φ = −ln(1 − a) with a = (1 − u)^θ, and a Sibuya frailty of index α = 1/θ.</summary>
internal sealed class JoeGenerator(double theta) : FrailtyGenerator
{
    // For x below e^−50, 1 − (1 − x)^θ equals θx and −ln(1 − x) equals x, to the last digit. These
    // simpler forms are used there, because the full ones would soon underflow.
    private const double Tiny = -50;

    /// <summary>ln(−ln(1 − a)), from ln a and ln(1 − a).</summary>
    public static Lanes LogMinusLog(Lanes logA, Lanes logRest) =>
        Where(logA < Tiny, logA, Log(-logRest));

    /// <summary>ln(1 − e⁻ᵗ), from ln t.</summary>
    public static Lanes LogOneMinusDecay(Lanes logT) =>
        Where(logT < Tiny, logT, Log1mExp(-Exp(logT)));

    // −φ′ = θa/((1 − u)(1 − a)), and φ″/−φ′ = (θ − 1 + a)/((1 − u)(1 − a)).
    public override GeneratorAt At(Lanes logU)
    {
        var logComplement = Log1mExp(logU);
        var logA = theta * logComplement;
        var logRest = Where(logU < Tiny, logU + Math.Log(theta), Log1mExp(logA));
        return new(
            LogMinusLog(logA, logRest),
            Math.Log(theta) + (theta - 1) * logComplement - logRest,
            Log(Exp(logA) + (theta - 1)) - logComplement - logRest
        );
    }

    public override Lanes Inverse(Lanes logT)
    {
        var t = Exp(logT);
        return Where(
            -t < Tiny,
            -t - Math.Log(theta),
            Log1mExp(LogOneMinusDecay(logT) * (1 / theta))
        );
    }

    // |ψ⁽ᵏ⁾| = aᵅ·P(e⁻ᵗ/a), a = 1 − e⁻ᵗ.
    public override Func<Lanes, Lanes, Lanes> LogDerivative(int order)
    {
        var polynomial = new DerivativePolynomial(order, [0, 1 / theta], (_, j) =>
            (j, ((j - 1) * theta - 1) / theta)
        );
        return (logT, _) =>
            LogOneMinusDecay(logT) is var logA
                ? logA * (1 / theta) + polynomial.LogAt(-Exp(logT) - logA)
                : default;
    }

    // A geometric variable whose chance of success is beta(α, 1 − α).
    public override Lanes DrawLogFrailty(RandomStream random)
    {
        var logOdds = random.NextLogGamma(1 / theta) - random.NextLogGamma((theta - 1) / theta);
        return random.NextLogGeometric(LogMinusLog(logOdds, -Softplus(logOdds)));
    }
}
