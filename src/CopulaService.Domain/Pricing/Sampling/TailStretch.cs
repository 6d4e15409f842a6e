using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Pricing.Sampling;

/// <summary>
/// Importance sampling that moves uniforms toward both 0 and 1, by multiplying ln(u/(1 − u)) by a
/// power. Each point's weight is multiplied by the derivative of that map, so means are unchanged.
/// </summary>
internal static class TailStretch
{
    /// <summary>
    /// Strong enough to sample a copula's corners well, yet weak enough that the product of several
    /// perils' weights does not vary wildly.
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
