using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Copulas.Archimedean;

/// <summary>A generator φ at a point, in logarithms.</summary>
/// <param name="LogValue">ln φ.</param>
/// <param name="LogSlope">ln(−φ′).</param>
/// <param name="LogBend">ln(φ″/−φ′).</param>
internal readonly record struct GeneratorAt(Lanes LogValue, Lanes LogSlope, Lanes LogBend)
{
    /// <summary>ln(φ″/φ′²): the rate at which ln φ′ changes with φ.</summary>
    public Lanes LogHazard => LogBend - LogSlope;
}

/// <summary>
/// The generator φ of the Archimedean copula C = ψ(Σφ(uᵢ)), where ψ is φ's inverse, and 0 past
/// φ(0). It works on ln u and ln t, which keep their digits at both ends.
/// </summary>
internal abstract class Generator
{
    /// <summary>
    /// The largest d for which ψ is d-monotone, as far as this service offers it.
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
    /// The function from ln t and ln ψ(t) to ln |ψ⁽ᵏ⁾(t)|, for an order k of at least 1.
    /// </summary>
    public abstract Func<Lanes, Lanes, Lanes> LogDerivative(int order);
}

/// <summary>
/// A generator whose ψ is the Laplace transform of a frailty Θ, so that Uᵢ = ψ(Eᵢ/Θ) in any
/// dimension.
/// </summary>
internal abstract class FrailtyGenerator : JointGenerator
{
    public abstract Lanes DrawLogFrailty(RandomStream random);
}
