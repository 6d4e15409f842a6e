namespace CopulaService.Domain.Copulas.ExtremeValue;

/// <summary>
/// The logarithms of the slopes p and q of an <see cref="ExtremeValueKernel"/>, and of its
/// curvature −∂p/∂z. Both ln p and ln q must keep their relative precision when they are near 0.
/// </summary>
internal readonly record struct Slopes(Lanes LogFirst, Lanes LogSecond, Lanes LogCurvature)
{
    /// <summary>x + y − ℓ, which is 0 under independence.</summary>
    public Lanes IndependenceGap(Lanes x, Lanes y) =>
        Abs(Fma(x, Expm1(LogFirst), y * Expm1(LogSecond)));
}
