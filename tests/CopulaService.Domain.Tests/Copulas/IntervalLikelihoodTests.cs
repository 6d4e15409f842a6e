using CopulaService.Domain.Copulas.Fitting;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Tests.Copulas;

public class IntervalLikelihoodTests
{
    private const double Theta = 1.5;

    // Each of the four forms occurs: point and point, point and interval either way round, and two
    // intervals.
    private static readonly double[] X = [0, 0, 0, 0, 5, 5, 7, 9, 12, 0];
    private static readonly double[] Y = [0, 0, 0, 2, 2, 0, 0, 8, 3, 4];

    [Fact]
    public void Ties_are_intervals_and_single_values_are_points()
    {
        var column = IntervalColumn.Rank(Codes.Of(X), RowWeights.Equal(10).Values);
        Assert.Equal([0, 5, 8, 9, 10], column.Lower.Select(u => Math.Round(11 * u.Value, 12)));
        Assert.Equal([5, 7, 8, 9, 10], column.Upper.Select(u => Math.Round(11 * u.Value, 12)));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(90)]
    [InlineData(180)]
    [InlineData(270)]
    public void The_likelihood_equals_differences_of_the_textbook_cdf(int rotation)
    {
        var expected = Enumerable
            .Range(0, X.Length)
            .Sum(row =>
            {
                var ((a, b), (c, d)) = (Ends(X, row), Ends(Y, row));
                return Math.Log(
                    (Cdf(b, d) - Cdf(a, d) - Cdf(b, c) + Cdf(a, c)) / ((b - a) * (d - c))
                );
            });

        var weights = RowWeights.Equal(X.Length);
        var sample = new PairSample(
            IntervalColumn.Rank(Codes.Of(X), weights.Values),
            IntervalColumn.Rank(Codes.Of(Y), weights.Values),
            weights
        );
        Near.Absolute(
            expected,
            PairLikelihood.Of(Copula("clayton", Theta).Rotated(rotation), sample),
            1e-5
        );

        double Cdf(double u, double v) =>
            rotation switch
            {
                0 => Clayton(u, v),
                90 => v - Clayton(v, 1 - u),
                180 => u + v - 1 + Clayton(1 - u, 1 - v),
                _ => u - Clayton(1 - v, u),
            };
    }

    // From mpmath: differences of the cdf at 160 digits, and for Student a quadrature.
    [Theory]
    [InlineData("joe", 0, new[] { 8.0 }, new[] { 0, 0.97, 0.9995, 0.9999 }, -30.48625328)]
    [InlineData("clayton", 180, new[] { 8.0 }, new[] { 0, 0.97, 0.9995, 0.9999 }, -34.58059579)]
    [InlineData("gumbel", 90, new[] { 8.0 }, new[] { 0.5, 0.97, 0.9995, 0.9999 }, -52.43315221)]
    [InlineData("frank", 0, new[] { 30.0 }, new[] { 0.999, 0.9999, 0.001, 0.002 }, -26.53723474)]
    [InlineData(
        "gumbel",
        180,
        new[] { 1.5 },
        new[] { 0.9999998, 0.9999999, 0.9999996, 0.9999999 },
        5.95479898
    )]
    [InlineData(
        "student",
        0,
        new[] { 0.9, 30 },
        new[] { 0.001, 0.3, 0.9995, 0.9999 },
        -17.54342740
    )]
    public void A_rectangle_too_small_for_differences_of_cdfs_keeps_its_likelihood(
        string family,
        int rotation,
        double[] parameters,
        double[] ends,
        double logLikelihood
    )
    {
        var copula = Copula(family, parameters).Rotated(rotation);
        var (first, second) = (Cell(ends[0], ends[1]), Cell(ends[2], ends[3]));
        var (sample, swapped) = (
            new PairSample(first, second, RowWeights.Equal(1)),
            new PairSample(second, first, RowWeights.Equal(1))
        );
        Near.Absolute(logLikelihood, PairLikelihood.Of(copula, sample), 1e-6);
        Near.Absolute(
            logLikelihood,
            PairLikelihood.Of(copula.Rotated((360 - rotation) % 360), swapped),
            1e-6
        );

        static IntervalColumn Cell(double lower, double upper) =>
            new(new([0], 1), [Probability.Of(lower)], [Probability.Of(upper)]);
    }

    [Fact]
    public void Spearmans_rho_stays_within_its_range_next_to_perfect_dependence() =>
        Assert.InRange(
            Copula("student", Math.BitDecrement(1), 2.5).Kernel.SpearmanRho,
            1 - 1e-12,
            1
        );

    [Fact]
    public void Kendall_tau_b_allows_for_ties() =>
        Near.Absolute(
            3.0 / 7,
            Kendall.Tau(Codes.Of([0, 0, 0, 1, 2]), Codes.Of([0, 0, 1, 0, 2])),
            1e-15
        );

    private static double Clayton(double u, double v) =>
        Math.Pow(Math.Pow(u, -Theta) + Math.Pow(v, -Theta) - 1, -1 / Theta);

    // A point is taken as a tiny interval, whose difference quotient is the derivative.
    private static (double, double) Ends(double[] values, int row)
    {
        var (below, through) = (
            values.Count(x => x < values[row]) / 11.0,
            values.Count(x => x <= values[row]) / 11.0
        );
        return values.Count(x => x == values[row]) > 1
            ? (below, through)
            : (through - 2e-5, through + 2e-5);
    }
}
