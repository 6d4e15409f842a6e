using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Tests.Statistics;

public class LossSummaryTests
{
    [Theory]
    [InlineData(10, 0.8, 5, 8, 9.5)]
    [InlineData(10, 0.75, 4, 8, 9.2)]
    [InlineData(10, 0.995, 200, 10, 10)]
    [InlineData(100, 0.07, 1.075268817204301, 7, 54)]
    [InlineData(10_000, 0.995, 200, 9950, 9975.5)]
    [InlineData(1, 0.5, 2, 1, 1)]
    public void Risk_measures_of_one_to_n(
        int count,
        double level,
        double returnPeriod,
        double valueAtRisk,
        double tailValueAtRisk
    )
    {
        var summary = LossSummary.Of(Descending(count), [level]).Levels[0];
        Assert.Equal((returnPeriod, valueAtRisk), (summary.ReturnPeriod, summary.Var));
        Near.Relative(tailValueAtRisk, summary.Tvar, 1e-15);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e250)]
    public void Moments_do_not_overflow(double unit)
    {
        var summary = LossSummary.Of([.. Descending(10).Select(x => x * unit)], []);
        Near.Relative(5.5 * unit, summary.Mean, 1e-15);
        Near.Relative(Math.Sqrt(55.0 / 6) * unit, summary.StandardDeviation, 1e-15);
        Near.Relative(Math.Sqrt(5.5 / 6) * unit, summary.StandardError, 1e-15);
    }

    [Fact]
    public void A_constant_is_summarised_exactly()
    {
        var summary = LossSummary.Of([.. Enumerable.Repeat(0.1, 1000)], [0.99]);
        Assert.Equal(
            (0.1, 0, 0.1),
            (summary.Mean, summary.StandardDeviation, summary.Levels[0].Tvar)
        );
    }

    // Ranks from exact binomial sums. With 100 scenarios the 99% point has no upper bound, so the
    // largest stands in.
    [Theory]
    [InlineData(100, 0.5, 40, 61)]
    [InlineData(100, 0.99, 97, 100)]
    [InlineData(10_000, 0.995, 9936, 9964)]
    public void The_interval_is_the_binomial_one(
        int count,
        double level,
        double lower,
        double upper
    ) =>
        Assert.Equal(
            [lower, upper],
            LossSummary.Of(Descending(count), [level]).Levels[0].VarInterval
        );

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(double.NaN)]
    public void A_level_outside_the_open_interval_is_refused(double level) =>
        Assert.Equal(
            "levels[1]",
            Assert.Throws<ProblemException>(() => LossSummary.Of([1, 2], [0.5, level])).Field
        );

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void A_scenario_that_is_not_finite_is_refused(double scenario) =>
        Assert.Equal(
            "not-finite",
            Assert.Throws<ProblemException>(() => LossSummary.Of([1, scenario, 2], [0.5])).Code
        );

    private static double[] Descending(int count) =>
        [.. Enumerable.Range(0, count).Select(index => (double)(count - index))];
}
