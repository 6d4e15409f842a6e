using CopulaService.Domain.FrequencySeverity;

namespace CopulaService.Domain.Tests.FrequencySeverity;

public class MethodChoiceTests
{
    [Theory]
    [InlineData(100, 100, 100, "gaussian")]
    [InlineData(100, 105, 100, "gaussian")]
    [InlineData(100, 107, 100, "exponential")]
    [InlineData(100, 107, 91, "exponential")]
    [InlineData(100, 107, 89, "conditional")]
    [InlineData(100, null, null, "exponential")]
    [InlineData(null, null, 100, "conditional")]
    public void The_lowest_BIC_wins_among_the_methods_whose_deviance_is_near_the_best(
        int? exponential,
        int? gaussian,
        int? conditional,
        string expected
    )
    {
        MethodComparison[] rows =
        [
            Row("independence", bic: 0, deviance: 0),
            Row("conditional", bic: 1, conditional),
            Row("gaussian", bic: 2, gaussian),
            Row("exponential", bic: 3, exponential),
        ];
        var test = new DependenceTest(new(0, 1), new(0, 1), new(4, 0), Dependent: true, 0, []);
        Assert.Equal(expected, MethodChoice.Of(test, rows).Method.Name);
        Assert.Equal(Method.None, MethodChoice.Of(test with { Dependent = false }, rows).Method);

        static MethodComparison Row(string method, double bic, double? deviance) =>
            new(method, 0, 0, 3, bic, bic, null, deviance);
    }

    [Fact]
    public void A_copula_that_only_mends_the_severity_s_shape_is_passed_over()
    {
        var law = new PlantedLaw("sarmanov", -2.5, 0, "lognormal", Dispersion: 3);
        var planted = new PlantedBooks(law, 2.5);
        var book = planted.Book(planted.Draw(20_000, seed: 1));
        var fit = planted.Fit(book);
        var lowestBic = fit.Summary.Comparison.MinBy(row => row.Bic)!.Method;
        Assert.Equal(("sarmanov", "fgm"), (fit.Summary.Method, lowestBic));

        // Without the rebase, whose sampling error both fits share.
        var (truth, copula) = (new PlantedRisk(law, 2.5).Factor, planted.Fit(book, lowestBic));
        Near.Relative(truth, fit.Model.Factor(2.5) / fit.Summary.Rebase, 0.015);
        Assert.True(copula.Model.Factor(2.5) / copula.Summary.Rebase < 0.95 * truth);
        Assert.Contains(copula.Warnings, warning => warning.Code == "method-misfit");
    }

    [Fact]
    public void Predictions_that_are_not_means_given_a_claim_are_noticed()
    {
        var planted = new PlantedBooks(new("conditional", -0.2, 0, "gamma"), 0.2, 2.5);
        var book = planted.Book(planted.Draw(10_000, seed: 1));
        FrequencySeverityFit[] fits = [planted.Fit(book), planted.Fit(book, "exponential")];
        Assert.Equal("conditional", fits[0].Summary.Method);
        Assert.All(fits, fit =>
            Assert.Contains(fit.Warnings, w => w.Code == "severity-level-varies")
        );
    }

    [Theory]
    [InlineData(5)]
    [InlineData(30)]
    public void At_high_counts_the_tests_keep_their_level_and_their_power(double mean)
    {
        // At the 5% level 10 rejections are expected, give or take 3. The slope is 4.5 standard
        // errors from 0, as the error is √(d/policies)/mean.
        Assert.InRange(Rejections(0), 2, 19);
        Assert.InRange(Rejections(-4.5 * Math.Sqrt(0.8 / 1000) / mean), 180, 200);

        int Rejections(double gamma)
        {
            var planted = new PlantedBooks(new("exponential", gamma, 0, "gamma"), mean);
            return Enumerable
                .Range(0, 200)
                .Count(seed => planted.Test(planted.Book(planted.Draw(1000, seed))).Dependent);
        }
    }
}
