using CopulaService.Domain.Numerics;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Tests.Vines;

/// <summary>
/// The likelihood against plain quadrature of a vine whose formulas are written out here.
/// </summary>
public class PricedLikelihoodTests
{
    private const double Gumbel = 1.8;
    private const double Clayton = 1.5;
    private const double Frank = 3;

    private static readonly Vine Chain = VineOf(
        "abc",
        Edge("ab", Copula("gumbel", Gumbel)),
        Edge("cb", Copula("clayton", Clayton).Rotated(180)),
        Edge("ac|b", Copula("frank", Frank))
    );

    [Theory]
    [InlineData(0.02, 0.05, 0.01)]
    [InlineData(0.3, 0.1, 0.6)]
    public void A_table_of_claims_and_zeros_scores_as_quadrature_does(double a, double b, double c)
    {
        const int Rows = 100_000;
        double[][] claims =
        [
            .. Uniforms(Chain, Rows)
                .Zip([a, b, c], (column, chance) =>
                    Array.ConvertAll(column, u => u > 1 - chance ? 1.0 : 0)
                ),
        ];
        var zeros = Array.ConvertAll(claims, column => 1 - column.Average());
        var exact = Enumerable
            .Range(0, Rows)
            .CountBy(row => (A: claims[0][row], B: claims[1][row], C: claims[2][row]))
            .Sum(cell =>
                cell.Value
                * LogDensity(
                    Range(cell.Key.A, zeros[0]),
                    Range(cell.Key.B, zeros[1]),
                    Range(cell.Key.C, zeros[2])
                )
            );

        Near.Relative(exact, Score(claims), 0.002);
    }

    [Fact]
    public void An_unobserved_peril_is_integrated_out()
    {
        const int Rows = 50_000;
        var claims = Array.ConvertAll(Uniforms(Chain, Rows), column =>
            Array.ConvertAll(column, u => u > 0.9 ? 1.0 : 0)
        );
        Array.Fill(claims[1], double.NaN, 0, Rows / 2);
        var zeros = Array.ConvertAll(claims, column => 1 - column.Where(double.IsFinite).Average());
        var exact = Enumerable
            .Range(0, Rows)
            .CountBy(row => (A: claims[0][row], B: claims[1][row], C: claims[2][row]))
            .Sum(cell =>
                cell.Value
                * LogDensity(
                    Range(cell.Key.A, zeros[0]),
                    Range(cell.Key.B, zeros[1]),
                    Range(cell.Key.C, zeros[2])
                )
            );

        Near.Relative(exact, Score(claims), 0.002);
    }

    private static double Score(double[][] claims) =>
        new VineLikelihood(Chain, Observations.Rank(Chain.Perils, claims, null, Work.Default))
            .Score(Work.Default)
            .LogLikelihood;

    private static (double From, double To) Range(double claim, double zeros) =>
        double.IsNaN(claim) ? (0, 1)
        : claim > 0 ? (zeros, 1)
        : (0, zeros);

    // The cell's probability over its volume, by the midpoint rule across b's range.
    private static double LogDensity(
        (double From, double To) a,
        (double From, double To) b,
        (double From, double To) c
    )
    {
        const int Steps = 200_000;
        var mean = Enumerable
            .Range(0, Steps)
            .Average(step =>
            {
                var v = b.From + (b.To - b.From) * (step + 0.5) / Steps;
                var (a0, a1) = (GumbelGiven(a.From, v), GumbelGiven(a.To, v));
                var (c0, c1) = (
                    1 - ClaytonGiven(1 - c.From, 1 - v),
                    1 - ClaytonGiven(1 - c.To, 1 - v)
                );
                return FrankCdf(a1, c1) - FrankCdf(a0, c1) - FrankCdf(a1, c0) + FrankCdf(a0, c0);
            });
        return Math.Log(mean / ((a.To - a.From) * (c.To - c.From)));
    }

    private static double GumbelGiven(double u, double v)
    {
        var (x, y) = (-Math.Log(u), -Math.Log(v));
        var norm = Math.Pow(Math.Pow(x, Gumbel) + Math.Pow(y, Gumbel), 1 / Gumbel);
        return u == 0 ? 0 : Math.Exp(y - norm) * Math.Pow(y / norm, Gumbel - 1);
    }

    private static double ClaytonGiven(double u, double v) =>
        Math.Pow(1 + Math.Pow(v, Clayton) * (Math.Pow(u, -Clayton) - 1), -1 - 1 / Clayton);

    private static double FrankCdf(double u, double v) =>
        -Math.Log(
            1 + (Math.Exp(-Frank * u) - 1) * (Math.Exp(-Frank * v) - 1) / (Math.Exp(-Frank) - 1)
        ) / Frank;
}
