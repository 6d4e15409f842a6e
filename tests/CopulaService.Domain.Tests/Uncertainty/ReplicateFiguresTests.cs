using CopulaService.Domain.Statistics;
using CopulaService.Domain.Uncertainty;

namespace CopulaService.Domain.Tests.Uncertainty;

public class ReplicateFiguresTests
{
    private static readonly double[] OneTo99 = [.. Enumerable.Range(1, 99).Select(x => (double)x)];

    [Theory]
    [InlineData(0.9, 5, 95)]
    [InlineData(0.98, 1, 99)]
    [InlineData(0.95, 2.5, 97.5)]
    public void The_kth_of_99_replicates_is_at_the_level_of_k_percent(
        double confidence,
        double low,
        double high
    )
    {
        var figures = Of(50, OneTo99, confidence);
        AssertInterval(low, high, figures.Interval(0, new(50)));
        Assert.Empty(figures.Warnings);
    }

    [Fact]
    public void An_interval_holds_its_figure_and_allows_for_its_numerical_error()
    {
        AssertInterval(5, 120, Of(120, OneTo99).Interval(0, new(120)));

        // 28 at 1.6448536 standard errors, and 45, are the legs of a right triangle with 53.
        AssertInterval(
            -3,
            103,
            Of(50, OneTo99).Interval(0, new(50, 28 / 1.644853627), range: Bounds.Finite)
        );
        AssertInterval(0, 103, Of(50, OneTo99).Interval(0, new(50, 28 / 1.644853627)));
    }

    [Fact]
    public void The_error_that_rough_prices_share_is_taken_out_but_independence_stays_at_one()
    {
        AssertInterval(5.5, 104.5, Of(50, OneTo99).Interval(0, new(55)));

        double[] factors = [.. Enumerable.Repeat(1.0, 50), .. Enumerable.Repeat(1.3, 49)];
        var figures = Of(1.2, factors);
        AssertInterval(1, 1.315, figures.Interval(0, new(1.21), neutral: 1));
        Assert.Equal("independence-chosen", Assert.Single(figures.IndependenceWarnings(0)).Code);
        Assert.Empty(Of(1.2, factors[2..]).IndependenceWarnings(0));
    }

    [Fact]
    public void Too_few_replicates_give_the_normal_prediction_interval_and_a_warning()
    {
        // Mean 10, deviation √2.5, and Student's 95% point for 4 degrees of freedom.
        var (figures, reach) = (Of(10, [8, 9, 10, 11, 12]), 2.131846786 * Math.Sqrt(2.5 * 1.2));
        AssertInterval(10 - reach, 10 + reach, figures.Interval(0, new(10)));
        Assert.Contains(
            "needs 19 replicates",
            Assert.Single(figures.Warnings).Message,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData(4, 95.0)]
    [InlineData(5, null)]
    public void Replicates_with_no_finite_mean_count_as_infinite(int infinite, double? high)
    {
        var figures = Of(
            50,
            [.. OneTo99[..^infinite], .. Enumerable.Repeat(double.PositiveInfinity, infinite)]
        );
        Assert.Equal(
            [5, high],
            figures.Interval(0, new(50))!.Select(end => end is { } x ? Math.Round(x, 9) : end)
        );
        Assert.Equal("replicates-infinite", Assert.Single(figures.Warnings).Code);
    }

    [Theory]
    [InlineData("infinite-mean", "marginals.a.severity", double.PositiveInfinity)]
    [InlineData("infinite-mean", "marginals.a.meanSeverity", double.NaN)]
    [InlineData("impossible-event", "given", double.NaN)]
    public void A_replicate_that_refuses_is_marked(string code, string field, double amount) =>
        Assert.Equal(
            [amount, double.NaN],
            ReplicateFigures.Attempt(2, amounts: 1, () =>
                throw ProblemException.Impossible(code, field, "No.")
            )
        );

    [Fact]
    public void Replicates_that_give_no_figure_are_left_out_with_a_warning()
    {
        var figures = Of(50, [.. OneTo99, double.NaN]);
        AssertInterval(5, 95, figures.Interval(0, new(50)));
        Assert.Equal("replicates-left-out", Assert.Single(figures.Warnings).Code);
        Assert.Null(Of(1, [1, double.NaN]).Interval(0, new(1)));
        Assert.Null(figures.Interval(0, (Estimate?)null));
    }

    private static ReplicateFigures Of(
        double reference,
        double[] replicates,
        double confidence = 0.9
    ) => new([.. replicates.Prepend(reference).Select(value => new[] { value })], confidence);

    private static void AssertInterval(double low, double high, double?[]? interval)
    {
        Near.Absolute(low, interval![0]!.Value, 1e-6, "low");
        Near.Absolute(high, interval[1]!.Value, 1e-6, "high");
    }
}
