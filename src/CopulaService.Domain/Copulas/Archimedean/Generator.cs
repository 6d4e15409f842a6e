using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Copulas.Archimedean;

/// <summary>A generator φ at a point, in logarithms.</summary>
/// <param name="LogValue">ln φ.</param>
/// <param name="LogSlope">ln(−φ′).</param>
/// <param name="LogCurvature">ln(φ″/−φ′).</param>
internal readonly record struct GeneratorAt(Lanes LogValue, Lanes LogSlope, Lanes LogCurvature)
{
    /// <summary>ln(φ″/φ′²): the rate at which ln φ′ changes with φ.</summary>
    public Lanes LogHazard => LogCurvature - LogSlope;
}

/// <summary>
/// The generator φ of the Archimedean copula C = ψ(Σφ(uᵢ)). Here ψ is the inverse of φ, and
/// ψ(t) = 0 for t above φ(0). The methods take ln u and ln t, which stay precise for u near both 0
/// and 1.
/// </summary>
internal abstract class Generator
{
    /// <summary>
    /// The most variables that the generator can join, up to the service's own limit. It can join d
    /// variables if ψ is d-monotone.
    /// </summary>
    public virtual int MaxDimension => 2;

    public abstract GeneratorAt At(Lanes logU);

    /// <summary>ln ψ(t); −∞ past φ(0).</summary>
    public abstract Lanes Inverse(Lanes logT);
}

/// <summary>A generator that also joins three or more variables.</summary>
internal abstract class JointGenerator : Generator
{
    public override int MaxDimension => Joint.JointCopula.MaxDimension;

    /// <summary>
    /// Returns a function that computes ln |ψ⁽ᵏ⁾(t)| from ln t and ln ψ(t). The order k must be at
    /// least 1.
    /// </summary>
    public abstract Func<Lanes, Lanes, Lanes> LogDerivative(int order);
}

/// <summary>
/// A generator whose ψ is the Laplace transform of a frailty Θ: a positive random factor that all
/// the variables share. In any dimension, Uᵢ = ψ(Eᵢ/Θ) with independent exponentials Eᵢ is then a
/// draw from the copula.
/// </summary>
internal abstract class FrailtyGenerator : JointGenerator
{
    public abstract Lanes DrawLogFrailty(RandomStream random);
}
