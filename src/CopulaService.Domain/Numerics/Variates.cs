using System.Runtime.Intrinsics;

namespace CopulaService.Domain.Numerics;

/// <summary>
/// Draws random values, eight at a time. Those that could overflow or underflow are returned as
/// logarithms.
/// </summary>
internal static class Variates
{
    public static Lanes NextNormal(this RandomStream random) =>
        StandardNormal.Quantile(random.NextLanes());

    public static Lanes NextExponential(this RandomStream random) => -random.NextLanes().LogValue;

    /// <summary>
    /// Draws ln G, where G is gamma with scale 1, by Marsaglia and Tsang's rejection method. A
    /// shape a below 1 uses G(a) = G(a + 1)·U^(1/a), with U uniform.
    /// </summary>
    public static Lanes NextLogGamma(this RandomStream random, double shape)
    {
        if (shape < 1)
        {
            return random.NextLogGamma(shape + 1) - random.NextExponential() * (1 / shape);
        }

        var d = shape - 1.0 / 3;
        var (logCube, waiting) = (Lanes.Zero, Lanes.AllBitsSet);
        while (Any(waiting))
        {
            var z = random.NextNormal();
            var trial = 3 * Log1p(z * (1 / Math.Sqrt(9 * d)));
            var accepted =
                waiting & (-random.NextExponential() < 0.5 * z * z + d * (trial - Expm1(trial)));
            (logCube, waiting) = (Where(accepted, trial, logCube), waiting & ~accepted);
        }

        return logCube + Math.Log(d);
    }

    /// <summary>
    /// Draws ln S by Kanter's formula, where S is positive stable with Laplace transform exp(−tᵅ)
    /// and 0 &lt; α ≤ 1.
    /// </summary>
    public static Lanes NextLogStable(this RandomStream random, double alpha)
    {
        if (alpha == 1)
        {
            return Lanes.Zero;
        }

        var u = random.NextLanes();
        var rest = LogSine((1 - alpha) * u.Value) - Log(random.NextExponential());
        return LogSine(alpha * u.Value) + ((1 - alpha) * rest - LogSine(u.Tail)) * (1 / alpha);
    }

    /// <summary>
    /// Draws ln N, where N counts the trials up to the first success, and each succeeds with
    /// probability 1 − e^(−rate). It uses N = 1 + ⌊E/rate⌋, with E exponential.
    /// </summary>
    public static Lanes NextLogGeometric(this RandomStream random, Lanes logRate)
    {
        var logFailures = Log(random.NextExponential()) - logRate;
        return Where(
            logFailures > 40,
            logFailures,
            Log1p(Vector512.Floor(Exp(Min(logFailures, 40))))
        );
    }

    // ln sin πx for x in (0, 1), by a Taylor series at min(x, 1 − x), which has the same sine.
    private static Lanes LogSine(Lanes x)
    {
        var angle = Math.PI * Min(x, 1 - x);
        var series = Lanes.One;
        for (var order = 21; order > 1; order -= 2)
        {
            series = Fma(angle * angle * series, -1.0 / (order * (order - 1)), 1);
        }

        return Log(angle * series);
    }
}
