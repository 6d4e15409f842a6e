using CopulaService.Domain.FrequencySeverity;

namespace CopulaService.Domain.Tests.FrequencySeverity;

public class ExponentialTests
{
    [Theory]
    [InlineData(-0.2, 0, 2.5)]
    [InlineData(-0.2, 0.7, 0.2)]
    [InlineData(0.08, 0.7, 2.5)]
    [InlineData(0.3, 0, 0.001)]
    [InlineData(-3, 2, 10)]
    [InlineData(-0.01, 0, 900)]
    public void The_closed_form_factor_equals_the_sum_over_counts(
        double gamma,
        double alpha,
        double mean
    )
    {
        var law = new PlantedLaw("exponential", gamma, alpha, "gamma");
        Near.Relative(new PlantedRisk(law, mean).Factor, Bind(law).Factor(mean), 1e-8);
    }

    [Theory]
    [InlineData(-10, 0)]
    [InlineData(10, 0)]
    [InlineData(-10, 100)]
    [InlineData(10, 100)]
    [InlineData(0.1, 1e-6)]
    [InlineData(0, 0.7)]
    public void Every_expected_count_that_is_accepted_has_a_factor_on_the_side_of_gamma(
        double gamma,
        double alpha
    )
    {
        var model = Bind(new("exponential", gamma, alpha, "gamma"));
        Near.Absolute(1, model.Factor(model.ExpectedCounts.Lower), 1e-5);
        var factor = model.Factor(model.ExpectedCounts.Upper);
        Assert.True(Bounds.Positive.Contains(factor));
        Assert.Equal(Math.Sign(gamma), Math.Sign(factor - 1));
    }

    [Fact]
    public void The_interval_covers_gamma_in_19_books_of_20_though_the_shape_is_wrong()
    {
        var planted = new PlantedBooks(new("exponential", -0.2, 0.7, "lognormal-claims"), 0.2, 2.5);
        var covered = Enumerable
            .Range(0, 200)
            .Count(seed =>
            {
                var book = planted.Book(planted.Draw(1000, seed));
                var margins = book.Margins(planted.Counts, "gamma", new());
                var interval = Method
                    .Find("exponential")
                    .Estimate(margins, book, default)
                    .Dependence!.Interval;
                return interval[0] < -0.2 && -0.2 < interval[1];
            });

        // Three binomial standard errors either side of 190.
        Assert.InRange(covered, 181, 199);
    }

    [Fact]
    public void The_trend_is_not_counted_as_dispersion()
    {
        var planted = new PlantedBooks(new("exponential", -0.2, 0, "gamma", Dispersion: 0.8), 2.5);
        var fit = planted.Fit(planted.Book(planted.Draw(10_000, seed: 1)), "exponential");
        Near.Relative(0.8, fit.Summary.Dispersion, 0.06);
    }

    [Fact]
    public void No_estimate_leaves_a_policy_of_the_book_without_a_finite_premium()
    {
        // With α = 1 and γ = 0.15, E[e^(γN)] is infinite from an expected count of 6.2.
        var law = new PlantedLaw("exponential", 0.15, 1, "gamma");
        var drawn = new PlantedBooks(law, 1.5).Draw(3000, seed: 1)[0];
        var planted = new PlantedBooks(law, 1.5, 10);
        Assert.Equal("no-estimate", Assert.Throws<ProblemException>(() => FitWith((0, 0))).Code);

        // If that policy claims, its severity is evidence against so steep a rise.
        Assert.True(FitWith((3, 1000)).Model.ExpectedCounts.Contains(10));

        FrequencySeverityFit FitWith((int Count, double Severity) fleet) =>
            planted.Fit(planted.Book([drawn, [fleet]]), "exponential");
    }

    private static FrequencySeverityModel Bind(PlantedLaw law) =>
        Method
            .Find(law.Method)
            .Bind(
                new(
                    new PlantedBooks(law).Counts,
                    SeverityShape.Of(law.Severity, law.Dispersion),
                    1,
                    new()
                ),
                [law.Parameter]
            );
}
