using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Copulas.Archimedean;

/// <summary>φ = u^−θ − 1, with a gamma frailty of shape 1/θ.</summary>
internal sealed class ClaytonGenerator(double theta) : FrailtyGenerator
{
    public override GeneratorAt At(Lanes logU) =>
        new(
            InverseSoftplus(-theta * logU),
            Math.Log(theta) - (theta + 1) * logU,
            Log1p(theta) - logU
        );

    public override Lanes Inverse(Lanes logT) => Softplus(logT) * (-1 / theta);

    // |ψ⁽ᵏ⁾| = ψ^(1 + kθ)·Π(j + 1/θ) over j < k.
    public override Func<Lanes, Lanes, Lanes> LogDerivative(int order)
    {
        var logProduct = Enumerable.Range(0, order).Sum(j => Math.Log(j + 1 / theta));
        return (_, logInverse) => Fma(logInverse, 1 + order * theta, logProduct);
    }

    public override Lanes DrawLogFrailty(RandomStream random) => random.NextLogGamma(1 / theta);
}
