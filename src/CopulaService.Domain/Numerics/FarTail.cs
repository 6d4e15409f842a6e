namespace CopulaService.Domain.Numerics;

/// <summary>
/// The tails of Student's and the normal distribution, from about where they fall below 1e-100.
/// </summary>
internal static class FarTail
{
    /// <summary>From here on, ten terms of the series give every digit.</summary>
    public const double Start = 21;

    /// <summary>
    /// ln of the tail over the density: (1/x + x/ν)·₂F₁(½, 1; ν/2 + 1; −ν/x²). The normal is 1/ν =
    /// 0.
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
