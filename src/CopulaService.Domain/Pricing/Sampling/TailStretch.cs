using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Pricing.Sampling;

/// <summary>
/// logit u → power × logit u, which sends more points toward both ends. The weight is the map's
/// derivative.
/// </summary>
internal static class TailStretch
{
    /// <summary>
    /// Enough to tame a copula's corners, without making the weights of several perils wild.
    /// </summary>
    public const double UsualPower = 1.5;

    public static void Apply(Span<ProbabilityLanes> uniforms, double power, Span<Lanes> weights)
    {
        for (var i = 0; i < uniforms.Length && power != 1; i++)
        {
            var tail = uniforms[i].Tail;
            var plainOdds = tail / (1 - tail);
            var odds =
                power == UsualPower ? plainOdds * Sqrt(plainOdds) : Exp(power * Log(plainOdds));
            var stretched = odds / (1 + odds);
            weights[i] *= power * stretched * (1 - stretched) / (tail * (1 - tail));
            uniforms[i] = ProbabilityLanes.OfTail(stretched, uniforms[i].IsUpper);
        }
    }
}
