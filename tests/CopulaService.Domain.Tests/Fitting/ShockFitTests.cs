using CopulaService.Domain.Fitting;
using CopulaService.Domain.Fitting.Shocks;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Shocks;

namespace CopulaService.Domain.Tests.Fitting;

public sealed class ShockFitTests
{
    private static readonly PlantedYears Small = new()
    {
        Policies = 40,
        Rate = 0.4,
        Cv = 0.3,
        RegionalCv = 0.4,
    };

    [Fact]
    public void Planted_shocks_are_recovered_despite_a_trend_uneven_cells_and_a_dependent_vine()
    {
        var planted = Small with
        {
            Trend = 0.04,
            IsUneven = true,
            ShockRho = -0.4,
            PolicyRho = 0.7,
        };
        var fits = ShockStudies.Fit(planted, panels: 60, firstSeed: 1);
        RecoveredVariance[] parts =
        [
            fits.Recovered(planted.Cv, peril => peril.Frequency, shock => shock.Cv),
            fits.Recovered(planted.RegionalCv, peril => peril.Frequency, shock => shock.RegionalCv),
        ];
        Assert.All(parts, part => Near.Absolute(0, part.Bias, 3 * part.Error, $"{part}"));
        Assert.All(parts, part => Assert.InRange(part.Covered, 0.82, 0.97));
        Near.Absolute(-0.4, fits.Average(fit => fit.Evidence.Correlations[0].Estimate), 0.07);
        var shocks = fits.Select(fit => fit.Evidence.Perils["a"].Frequency!).ToList();
        Near.Absolute(Math.Exp(0.04) - 1, shocks.Average(shock => shock.Trend.PerYear), 0.01);
        Near.Relative(
            planted.LevelOf(2) / planted.LevelOf(0),
            shocks.Average(shock => shock.Regions[2].Level!.Value)
                / shocks.Average(shock => shock.Regions[0].Level!.Value),
            0.1
        );
    }

    [Fact]
    public void A_panel_with_no_shock_is_seldom_given_one()
    {
        var fits = ShockStudies.Fit(Small with { Cv = 0, RegionalCv = 0, PolicyRho = 0.6 }, 50, 1);
        Assert.InRange(fits.Given(peril => peril.Frequency), 0, 0.12);
        Assert.InRange(fits.Given(peril => peril.Severity), 0, 0.04);
    }

    [Fact]
    public void A_shock_to_amounts_is_recovered_from_their_logarithms()
    {
        var planted = Small with { SeverityCv = 0.3, IsLognormal = true };
        var found = ShockStudies
            .Fit(planted, 30, 1)
            .Recovered(planted.SeverityCv, peril => peril.Severity, shock => shock.Cv);
        Near.Absolute(0, found.Bias, 3 * found.Error, $"{found}");
    }

    // For a gamma, E[exp(−tZ)] = (1 + t·cv²)^(−1/cv²), which gives the chance's mean and variance.
    [Theory]
    [InlineData(0.3, 0.5)]
    [InlineData(1.5, 0.8)]
    public void The_variance_of_a_chance_gives_back_the_cv_of_its_rate(double rate, double cv)
    {
        var (none, twice) = (Laplace(rate), Laplace(2 * rate));
        var variance = (twice - none * none) / Math.Pow(none * Math.Log(none), 2);
        var shock = ChanceVariances.ShockOf(ShockFamily.Gamma, -Math.Log(none), variance, 0);
        Near.Absolute(cv, shock.Cv, 1e-3);

        double Laplace(double t) => Math.Pow(1 + t * cv * cv, -1 / (cv * cv));
    }

    [Fact]
    public void Equal_cells_give_the_textbook_mean_squares()
    {
        // Years of −1, 2, −1 have no trend; the second region adds 5, and ±(1, 0, −1) tells them
        // apart.
        double[] values = [0, 3, 2, 7, -2, 5];
        var table = new YearTable((Small with { Years = 3, Regions = 2 }).Draw(1));
        var (ones, zeros) = (table.ByCell(_ => 1), table.ByCell(_ => 0));
        var contrasts = new YearContrasts(table, ones);
        var regional = contrasts.Regional(values, values, zeros, ones)!;
        var national = contrasts.National(values, values, ones, guess: 0)!;
        Assert.Equal(
            [4.0 / 2, 2, 6, 0.5, 1],
            [regional.Total, regional.Freedom, national.Total, national.Noise, national.Freedom],
            (a, b) => Math.Abs(a - b) < 1e-9
        );
    }

    [Fact]
    public void A_vine_fitted_within_years_holds_none_of_the_shocks_and_a_pooled_one_does()
    {
        var planted = new PlantedYears
        {
            Policies = 300,
            Cv = 0.3,
            RegionalCv = 0.5,
            SeverityCv = 0.6,
            ShockRho = 0.9,
            PolicyRho = 0.3,
        };
        var (net, pooled) = (
            ShockStudies.Vine(planted, 1, true),
            ShockStudies.Vine(planted, 1, false)
        );
        Near.Relative(net.Planted.JointRatio, net.Fitted.JointRatio, 0.06);
        Near.Relative(net.Planted.Spread, net.Fitted.Spread, 0.03);
        Assert.True(pooled.Fitted.JointRatio > 1.1 * pooled.Planted.JointRatio, $"{pooled}");
        Assert.True(pooled.Fitted.Spread > 1.06 * pooled.Planted.Spread, $"{pooled}");
    }

    [Fact]
    public void A_resample_keeps_each_row_s_index()
    {
        var book = YearIndices.DivideOut(new(Small.Draw(1)), Work.Default).Book;
        var drawn = new Resampler(book).Draw(new(1));
        Assert.Subset(Claims(book), Claims(drawn));

        static HashSet<(double, double)> Claims(LossBook rows) =>
            [.. rows.Losses[0].Zip(rows.Predictions![0].RateIndices!).Where(row => row.First > 0)];
    }
}
