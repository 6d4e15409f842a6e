namespace CopulaService.Domain.Numerics;

/// <summary>
/// The tails of Student's and the normal distribution, from about where they fall below 1e-100.
/// </summary>
internal static class FarTail
{
    /// <summary>For x above this, ten terms of the series give full precision.</summary>
    public const double Start = 21;

    /// <summary>
    /// The log of Mills's ratio, which is the tail probability divided by the density:
    /// (1/x + x/ν)·₂F₁(½, 1; ν/2 + 1; −ν/x²). For the normal distribution, pass 1/ν = 0.
    /// </summary>
    public static Lanes LogMillsRatio(Lanes x, double inverseDf)
    {
        var (series, inverseSquare) = (Lanes.One, 1 / (x * x));
        for (var k = 9; k >= 0; k--)
        {
            series = Fma(series * inverseSquare, -(2 * k + 1) / (1 + (2 * k + 2) * inverseDf), 1);
        }

        return Log(series * Fma(x, inverseDf, 1 / x));
    }
}
