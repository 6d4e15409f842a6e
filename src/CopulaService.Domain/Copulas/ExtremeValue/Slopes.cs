namespace CopulaService.Domain.Copulas.ExtremeValue;

/// <summary>
/// ln p, ln q and ln(−∂p/∂z) of an <see cref="ExtremeValueKernel"/>; the last is the bend. The
/// first two must keep their digits near 0.
/// </summary>
internal readonly record struct Slopes(Lanes LogFirst, Lanes LogSecond, Lanes LogBend)
{
    /// <summary>x + y − ℓ, which is 0 under independence.</summary>
    public Lanes Shortfall(Lanes x, Lanes y) => Abs(Fma(x, Expm1(LogFirst), y * Expm1(LogSecond)));
}
