using System.Text.Json;
using CopulaService.Domain.Distributions;
using CopulaService.Domain.Distributions.Fitting;
using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Tests.Distributions.Fitting;

public class MarginalFitterTests
{
    public static TheoryData<string> FittedFamilies =>
        [
            .. DistributionCatalogue
                .Families.Where(family => family.Estimate is not null)
                .Select(family => family.Name),
        ];

    [Theory]
    [InlineData("lognormal 8 1.2")]
    [InlineData("gamma 0.4 2200")]
    [InlineData("weibull 0.6 1800")]
    [InlineData("pareto 2.5 6000")]
    [InlineData("lomax 3 2000")]
    [InlineData("generalized-pareto 0.2 300 100")]
    [InlineData("normal 1000 150")]
    [InlineData("spliced 3000 0.1 0.3 9000 body lognormal 7 0.8")]
    public void A_planted_severity_is_recovered(string text)
    {
        var planted = Laws.Parse(text);
        var fit = Fit([.. Laws.Draw(text, 30_000), .. new double[70_000]]);
        Assert.Equal(
            (0.3, planted.Family, planted.Body?.Family),
            (fit.Marginal.ClaimProbability, fit.Evidence.Family, fit.Marginal.Severity.Body?.Family)
        );
        Assert.All(new[] { 0.1, 0.5, 0.99 }.Select(share => Probability.Of(share)), level =>
            Near.Relative(planted.Quantile(level), fit.Marginal.Severity.Quantile(level), 0.06)
        );
        Assert.Equal(
            planted.Family,
            Assert.Single(fit.Evidence.Candidates, candidate => candidate.PassedOver is null).Family
        );
    }

    [Theory]
    [MemberData(nameof(FittedFamilies))]
    public void An_estimate_has_the_likelihood_it_reports_and_no_neighbour_has_more(string family)
    {
        double[] claims = [.. Laws.Draw("lognormal 5 1", 300).Select(Math.Ceiling).Order()];
        var (severity, perClaim) = DistributionCatalogue.Find(family).Estimate!(new(claims));
        Near.Absolute(LogLikelihood(severity, claims), perClaim * claims.Length, 1e-4);
        foreach (var (name, value) in severity.Parameters)
        {
            Assert.All(new[] { 0.995, 1.005 }, step =>
            {
                var neighbour = Distribution.Create(
                    family,
                    new Dictionary<string, double>(severity.Parameters) { [name] = value * step }
                );
                Assert.True(LogLikelihood(neighbour, claims) < perClaim * claims.Length, name);
            });
        }
    }

    [Fact]
    public void A_spliced_fit_has_the_likelihood_it_reports()
    {
        double[] claims = [.. Laws.Draw("lomax 3 100", 1000).Order()];
        var (severity, perClaim) = new SplicedFit(
            claims,
            LargestClaims.Of(claims, SeverityChoice.Any)!
        ).WithLognormalBody();

        // The claim on the threshold belongs to the body, so its density is taken just below.
        Near.Absolute(
            LogLikelihood(severity, [.. claims.Select(x => x * (1 - 2e-8))]),
            perClaim * claims.Length,
            1e-3
        );
    }

    [Fact]
    public void A_family_with_the_right_mean_and_the_wrong_quantiles_is_passed_over()
    {
        double[] claims = [.. Laws.Draw("gamma 20 5", 9000), .. Laws.Draw("gamma 20 40", 1000)];
        Array.Sort(claims);
        var fit = Fit(claims);
        var gamma = fit.Evidence.Candidates.Single(candidate => candidate.Family == "gamma");
        Near.Relative(claims.Average(), gamma.Mean!.Value, 1e-12);
        Assert.Contains("too far from the observed", gamma.PassedOver);
        Assert.NotEmpty(fit.Evidence.Quantiles);
        Assert.All(fit.Evidence.Quantiles, point =>
        {
            var observed = claims[(int)Math.Round(point.Level * claims.Length) - 1];
            Assert.Equal(observed, point.Observed);
            Near.Relative(observed, point.Fitted, 0.1);
        });
    }

    [Fact]
    public void A_tariff_amount_stays_an_atom()
    {
        var severity = Fit([
            .. Laws.Draw("lognormal 4 0.7", 3000),
            .. Enumerable.Repeat(50.0, 2000),
        ]).Marginal.Severity;
        Near.Absolute(0.4, severity.Cdf(50) - severity.CdfBelow(50), 1e-12);
    }

    [Theory]
    [InlineData(250.0)]
    [InlineData(0.1, 0.1, 0.1)]
    [InlineData(10.0, 5000.0)]
    [InlineData(1.0, 2.0, 3.0, 4.0, 500.0)]
    [InlineData(1e-320, 1e-300, 1e-100, 1.0, 1e30, 1e50)]
    [InlineData(
        1.0,
        1.0000000000000002,
        1.0000000000000004,
        1.0000000000000007,
        1.0000000000000009
    )]
    [InlineData(
        1e49,
        1.0000000000000002e49,
        1.0000000000000004e49,
        1.0000000000000007e49,
        1.000000000000001e49
    )]
    public void A_handful_of_claims_keeps_its_mean_and_is_warned_of(params double[] claims)
    {
        var fit = Fit([.. claims, 0, 0, 0]);
        Near.Relative(claims.Sum() / (claims.Length + 3), fit.Marginal.Mean, 0.05);
        Assert.Contains(fit.Warnings, warning => warning.Code == "few-claims");
        var json = JsonSerializer.Serialize(fit.Evidence);
        Assert.Equal(
            json,
            JsonSerializer.Serialize(JsonSerializer.Deserialize<MarginalEvidence>(json))
        );
    }

    [Fact]
    public void Grouping_keeps_the_mean_the_quantiles_and_the_largest_claims()
    {
        double[] claims = [.. Laws.Draw("lognormal 8 1.5", 100_000).Order()];
        var law = ClaimGrouping.Of(new(claims));
        Assert.InRange(law.Values.Count, 1500, 3500);
        Assert.Equal(claims[^500..], law.Values.TakeLast(500));
        Near.Relative(claims.Average(), law.Mean, 1e-12);
        Assert.All(new[] { 10_000, 50_000, 99_000 }, rank =>
            Near.Relative(claims[rank - 1], law.Quantile(Probability.Of(rank / 1e5)), 0.005)
        );
    }

    [Theory]
    [InlineData(2, 19, 0.1)]
    [InlineData(0.5, 10, 0.19)]
    [InlineData(1e12, 50, 6.931471805597051e-13)]
    [InlineData(0.5, 100, 1)]
    public void Equal_exposures_give_the_probability_that_compounds_to_the_observed_share(
        double exposure,
        int claims,
        double expected
    ) =>
        Near.Relative(
            expected,
            Fit(
                [.. Enumerable.Range(0, 100).Select(row => row < claims ? 1.0 : 0)],
                [.. Enumerable.Repeat(exposure, 100)]
            ).Marginal.ClaimProbability,
            1e-12
        );

    // With q = 1 − p the likelihood is (1 − q)(1 − q²)q, whose derivative vanishes at q = (√17 −
    // 1)/8.
    [Fact]
    public void Unequal_exposures_give_the_maximum_likelihood_probability() =>
        Near.Relative(
            1 - (Math.Sqrt(17) - 1) / 8,
            Fit([5, 7, 0], [1, 2, 1]).Marginal.ClaimProbability,
            1e-12
        );

    [Fact]
    public void Exposure_in_too_large_a_unit_is_warned_of() =>
        Assert.Contains(Fit([5, 0], [1e-3, 1e-3]).Warnings, warning =>
            warning.Code == "exposure-unit"
        );

    [Fact]
    public void Row_order_changes_no_bit()
    {
        var losses = Laws.Draw("lomax 2.2 500", 5000)
            .Select((loss, row) => row % 3 == 0 ? loss : 0)
            .ToArray();
        var exposures = Laws.Draw("gamma 3 0.3", 5000, seed: 2);
        var forward = Fit(losses, exposures);
        var backward = Fit([.. Enumerable.Reverse(losses)], [.. Enumerable.Reverse(exposures)]);
        Assert.Equal(JsonSerializer.Serialize(forward), JsonSerializer.Serialize(backward));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e200)]
    public void A_peril_with_no_claim_or_an_absurd_one_is_refused_by_name(double loss) =>
        Assert.Contains("'flood'", Assert.Throws<ProblemException>(() => Fit([0, loss])).Message);

    [Fact]
    public void A_fit_can_be_cancelled() =>
        Assert.Throws<OperationCanceledException>(() =>
            MarginalFitter.Fit("flood", [1, 2], null, new CancellationToken(canceled: true))
        );

    private static MarginalFit Fit(double[] losses, double[]? exposures = null) =>
        MarginalFitter.Fit("flood", losses, exposures, default);

    // From differences of the cdf, which shares no formula with the estimators.
    private static double LogLikelihood(Distribution law, double[] claims) =>
        claims.Sum(x => Math.Log((law.Cdf(x * (1 + 1e-8)) - law.Cdf(x)) / (x * 1e-8)));
}
