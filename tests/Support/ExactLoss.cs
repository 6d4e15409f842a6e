using CopulaService.Domain.Distributions;
using MathNet.Numerics;

namespace CopulaService.Tests;

/// <summary>
/// One peril's annual loss, with textbook formulas that owe nothing to the product.
/// </summary>
/// <param name="Survival">P(loss > x).</param>
/// <param name="StopLoss">E[max(loss − x, 0)].</param>
internal sealed record ExactLoss(
    Marginal Marginal,
    Func<double, double> Survival,
    Func<double, double> StopLoss
)
{
    /// <summary>The amounts of a staircase are multiples of this.</summary>
    public const double Step = 50;

    public static ExactLoss Gamma(double chance, double shape, double scale) =>
        new(
            new(chance, Build.Severity("gamma", shape, scale)),
            x => chance * SpecialFunctions.GammaUpperRegularized(shape, x / scale),
            x => chance * GammaStopLoss(shape, scale, x)
        );

    public static ExactLoss Lognormal(double chance, double mu, double sigma) =>
        new(
            new(chance, Build.Severity("lognormal", mu, sigma)),
            x => chance * NormalAbove((Math.Log(x) - mu) / sigma),
            x =>
                chance
                * (
                    Math.Exp(mu + sigma * sigma / 2)
                        * NormalAbove((Math.Log(x) - mu) / sigma - sigma)
                    - x * NormalAbove((Math.Log(x) - mu) / sigma)
                )
        );

    public static ExactLoss Pareto(double chance, double shape, double least) =>
        new(
            new(chance, Build.Severity("pareto", shape, least)),
            x => chance * Math.Min(Math.Pow(least / x, shape), 1),
            x =>
                chance
                * (
                    Math.Max(least - x, 0)
                    + least / (shape - 1) * Math.Min(Math.Pow(least / x, shape - 1), 1)
                )
        );

    public static ExactLoss Staircase(double chance, double[] amounts, double[] weights) =>
        new(
            new(chance, Distribution.Create("empirical", null, amounts, weights)),
            x => chance * amounts.Zip(weights, (a, w) => a > x ? w : 0).Sum() / weights.Sum(),
            x =>
                chance
                * amounts.Zip(weights, (a, w) => w * Math.Max(a - x, 0)).Sum()
                / weights.Sum()
        );

    /// <summary>Any of the four, with a claim probability from 0.0005 to 1.</summary>
    public static ExactLoss Any(Random random)
    {
        var chance = Math.Min(random.LogUniform(0.0005, 3), 1);
        var size = Step * Math.Round(random.LogUniform(10, 80));
        return random.Next(4) switch
        {
            0 => Gamma(chance, random.LogUniform(0.7, 5), size),
            1 => Lognormal(chance, Math.Log(size), random.LogUniform(0.4, 1.5)),
            2 => Pareto(chance, random.LogUniform(2.2, 6), size),
            _ => Staircase(chance, [size, 2 * size, 5 * size, 20 * size], [80, 40, 10, 1]),
        };
    }

    public static double NormalAbove(double z) => SpecialFunctions.Erfc(z / Math.Sqrt(2)) / 2;

    public static double GammaStopLoss(double shape, double scale, double x) =>
        shape * scale * SpecialFunctions.GammaUpperRegularized(shape + 1, x / scale)
        - x * SpecialFunctions.GammaUpperRegularized(shape, x / scale);
}
