using CopulaService.Domain.Copulas;
using CopulaService.Domain.Distributions;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Vines;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Integration;

namespace CopulaService.Tests;

/// <summary>A model whose total annual loss has a law that is known without simulation.</summary>
/// <param name="StopLoss">E[max(total − t, 0)].</param>
internal sealed record ExactTotal(VineModel Model, Func<double, double> StopLoss)
{
    private static readonly GaussLegendreRule Rule = new(0, 1, 6);

    /// <summary>
    /// Independent like perils. Given k claims, the total is gamma with k times the shape.
    /// </summary>
    public static ExactTotal Gammas(int perils, double chance, double shape, double scale) =>
        new(Alike(perils, [], ExactLoss.Gamma(chance, shape, scale).Marginal), t =>
            Enumerable
                .Range(1, perils)
                .Sum(k =>
                    Binomial.PMF(chance, perils, k) * ExactLoss.GammaStopLoss(k * shape, scale, t)
                )
        );

    /// <summary>
    /// Normal losses of mean 1,000 and deviation 100 in a Gaussian chain, whose total is normal.
    /// The correlation of two perils is the product of those on the way between them.
    /// </summary>
    public static ExactTotal NormalChain(params double[] links)
    {
        var perils = links.Length + 1;
        var correlations = Enumerable
            .Range(0, perils)
            .Sum(last =>
                Enumerable
                    .Range(0, last)
                    .Sum(first => links[first..last].Aggregate((a, b) => a * b))
            );
        var deviation = 100 * Math.Sqrt(perils + 2 * correlations);
        VineEdge[] edges =
        [
            .. links.Select(
                (rho, i) => Build.Edge($"{Name(i)}{Name(i + 1)}", Build.Copula("gaussian", rho))
            ),
        ];
        return new(Alike(perils, edges, new(1, Build.Severity("normal", 1000, 100))), t =>
        {
            var z = (t - 1000 * perils) / deviation;
            return deviation * (Normal.PDF(0, 1, z) - z * ExactLoss.NormalAbove(z));
        });
    }

    /// <summary>
    /// E(X + Y − t)⁺ = E(X − t)⁺ + E(Y − t)⁺ + ∫ P(X > x, Y > t − x) dx, from 0 to t.
    /// </summary>
    public static ExactTotal Pair(ExactLoss first, ExactLoss second, ExactCopula copula) =>
        new(
            Build.ModelOf(
                Build.VineOf("ab", Build.Edge("ab", copula.Copula)),
                first.Marginal,
                second.Marginal
            ),
            t =>
                first.StopLoss(t)
                + second.StopLoss(t)
                + Integral(
                    x => copula.BothAbove(first.Survival(x), second.Survival(t - x)),
                    0,
                    t,
                    (int)Math.Ceiling(t / ExactLoss.Step)
                )
        );

    /// <summary>Gauss–Legendre quadrature on equal cells.</summary>
    public static double Integral(Func<double, double> function, double from, double to, int cells)
    {
        var width = (to - from) / cells;
        return Enumerable
            .Range(0, cells)
            .Sum(cell =>
                width
                * Enumerable
                    .Range(0, Rule.Order)
                    .Sum(i =>
                        Rule.GetWeight(i) * function(from + width * (cell + Rule.GetAbscissa(i)))
                    )
            );
    }

    public double Payout(Cover cover) =>
        StopLoss(cover.Deductible)
        - (cover.IsLimited ? StopLoss(cover.Deductible + cover.Limit) : 0);

    /// <summary>
    /// TVaR is the least of t + E(total − t)⁺/(1 − level), and VaR is where that is reached.
    /// </summary>
    public (double Var, double Tvar) Tail(double level)
    {
        var valueAtRisk = FindMinimum.OfScalarFunctionConstrained(
            Bound,
            0,
            Bound(StopLoss(0) / Math.Sqrt(1 - level)),
            1e-4
        );
        return (valueAtRisk, Bound(valueAtRisk));

        double Bound(double t) => t + StopLoss(t) / (1 - level);
    }

    private static char Name(int peril) => (char)('a' + peril);

    private static VineModel Alike(int perils, VineEdge[] edges, Marginal marginal) =>
        Build.ModelOf(
            Build.VineOf(string.Concat(Enumerable.Range(0, perils).Select(Name)), edges),
            [.. Enumerable.Repeat(marginal, perils)]
        );
}

/// <summary>A pair copula with a textbook formula.</summary>
/// <param name="BothAbove">
/// The chance that two losses are both in their top shares, u and v.
/// </param>
internal sealed record ExactCopula(PairCopula Copula, Func<double, double, double> BothAbove)
{
    public static ExactCopula Independence { get; } =
        new(Build.Copula("independence"), (u, v) => u * v);

    public static ExactCopula SurvivalClayton(double theta) =>
        new(Build.Copula("clayton", theta).Rotated(180), (u, v) =>
            Math.Pow(Math.Pow(u, -theta) + Math.Pow(v, -theta) - 1, -1 / theta)
        );

    public static ExactCopula SurvivalGumbel(double theta) =>
        new(Build.Copula("gumbel", theta).Rotated(180), (u, v) =>
            Math.Exp(
                -Math.Pow(Math.Pow(-Math.Log(u), theta) + Math.Pow(-Math.Log(v), theta), 1 / theta)
            )
        );

    public static ExactCopula Frank(double theta) =>
        new(Build.Copula("frank", theta), (u, v) =>
            -Log1p(Expm1(-theta * u) * Expm1(-theta * v) / Expm1(-theta)) / theta
        );

    public static ExactCopula Any(Random random) =>
        random.Next(4) switch
        {
            0 => SurvivalClayton(random.LogUniform(0.05, 5)),
            1 => SurvivalGumbel(random.LogUniform(1.05, 3)),
            2 => Frank(random.LogUniform(0.5, 12)),
            _ => Frank(-random.LogUniform(0.5, 12)),
        };

    // These forms keep their digits near 0, and use none of the product's own functions.
    private static double Log1p(double x) => x > 1 ? Math.Log(1 + x) : 2 * Math.Atanh(x / (2 + x));

    private static double Expm1(double x) => 2 * Math.Exp(x / 2) * Math.Sinh(x / 2);
}
