using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Copulas.Archimedean;

/// <summary>φ = (−ln u)^θ, with a positive stable frailty of index α = 1/θ.</summary>
internal sealed class GumbelGenerator(double theta) : FrailtyGenerator
{
    public override GeneratorAt At(Lanes logU) =>
        OuterPower.Of(new(Log(-logU), -logU, -logU), theta);

    public override Lanes Inverse(Lanes logT) => -Exp(logT * (1 / theta));

    // |ψ⁽ᵏ⁾| = ψ·t⁻ᵏ·P(tᵅ).
    public override Func<Lanes, Lanes, Lanes> LogDerivative(int order)
    {
        var polynomial = new DerivativePolynomial(order, [0, 1 / theta], (k, j) =>
            ((k * theta - j) / theta, 1 / theta)
        );
        return (logT, logInverse) =>
            logInverse - order * logT + polynomial.LogAt(logT * (1 / theta));
    }

    public override Lanes DrawLogFrailty(RandomStream random) => random.NextLogStable(1 / theta);
}
