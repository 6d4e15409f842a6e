namespace CopulaService.Domain.Copulas.Archimedean;

/// <summary>φ = f^δ for a generator f and δ ≥ 1, which adds dependence in the upper tail.</summary>
internal sealed class OuterPower(Generator inner, double delta) : Generator
{
    public static GeneratorAt Of(in GeneratorAt f, double delta) =>
        new(
            delta * f.LogValue,
            Math.Log(delta) + (delta - 1) * f.LogValue + f.LogSlope,
            LogSumExp(Math.Log(delta - 1) + f.LogSlope - f.LogValue, f.LogCurvature)
        );

    public override GeneratorAt At(Lanes logU) => Of(inner.At(logU), delta);

    public override Lanes Inverse(Lanes logT) => inner.Inverse(logT * (1 / delta));
}
