using CopulaService.Domain.Backtests;

namespace CopulaService.Domain.Tests.Backtests;

// The expected p-values and intervals are from mpmath.
public sealed class LawTests
{
    [Theory]
    [InlineData(41, 1000, 18.2, 0, 4.596422823e-6, 10, 27)]
    [InlineData(8, 1000, 18.2, 0, 0.01185454915, 10, 27)]
    [InlineData(2, 50, 0.1, 0, 0.009194376416, 0, 1)]
    [InlineData(95, 100, 99, 0, 0.006864643176, 97, 100)]
    [InlineData(41, 1000, 18.2, 1, 0.002821828773, 8, 32)]
    [InlineData(3, 1000, 0, 1, 0.09944335893, 0, 3)]
    [InlineData(100, 100, 100, 0, 1, 100, 100)]
    [InlineData(0, 100, 0, 0, 1, 0, 0)]
    public void Rows_are_binomial_or_with_doubt_beta_binomial(
        int actual,
        int rows,
        double expected,
        double doubt,
        double pValue,
        double low,
        double high
    ) => AssertIs(pValue, low, high, CountLaw.OfRows(actual, rows, expected, doubt));

    [Theory]
    [InlineData(9, 2.5, 2.5, 0, 0.002280505665, 0, 6)]
    [InlineData(45, 20, 60, 0, 0.01013652434, 7, 37)]
    [InlineData(45, 20, 30, 1, 0.01013652434, 7, 37)]
    public void Claims_are_Poisson_or_negative_binomial(
        double actual,
        double expected,
        double variance,
        double doubt,
        double pValue,
        double low,
        double high
    ) => AssertIs(pValue, low, high, CountLaw.OfClaims(actual, expected, variance, doubt));

    [Fact]
    public void What_the_model_rules_out_has_the_least_p_value() =>
        Assert.All([CountLaw.OfRows(1, 100, 0, 0), CountLaw.OfRows(99, 100, 100, 0)], ruledOut =>
            Assert.InRange(ruledOut.PValue, double.Epsilon, 1e-99)
        );

    [Fact]
    public void A_sum_of_ten_exponentials_has_the_upper_tail_of_a_gamma()
    {
        var sum = SumLaw.Compare(20, Cumulants.OfMoments(1, 2, 6).Repeated(10), doubt: 0);

        Near.Relative(0.00999082461662, sum.PValue, 1e-9);
        Near.Relative(17.0848034514, sum.High, 1e-8);
    }

    [Fact]
    public void Holm_s_method_steps_down_and_an_immaterial_gap_passes()
    {
        (double PValue, double Gap)[] found =
        [
            (0.04, 1),
            (0.001, 1),
            (0.012, 1),
            (0.03, 1),
            (0.002, 0.01),
        ];

        var checks = Judgement.Of([
            .. found.Select(at => new Finding(
                new(BacktestKind.ClaimRate, [], 0, 0, [], at.PValue),
                at.Gap
            )),
        ]);

        Assert.Equal(
            [0.06, 0.005, 0.036, 0.06, 0.008],
            checks.Select(check => Math.Round(check.AdjustedPValue, 12))
        );
        Assert.Equal([true, false, false, true, true], checks.Select(check => check.Passed));
    }

    private static void AssertIs(double pValue, double low, double high, Comparison comparison)
    {
        Near.Relative(pValue, comparison.PValue, 1e-8);
        Assert.Equal((low, high), (comparison.Low, comparison.High));
    }
}
