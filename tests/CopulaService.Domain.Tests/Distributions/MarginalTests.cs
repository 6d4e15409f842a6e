using CopulaService.Domain.Distributions;
using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Tests.Distributions;

public class MarginalTests
{
    private static readonly Distribution Exponential = Laws.Parse("weibull 1 1000");

    [Theory]
    [InlineData(0.02, 0.5, 0)]
    [InlineData(0.02, -0.02, 0)]
    [InlineData(0.02, -0.01, 693.1471805599453)]
    [InlineData(0.01, -1e-90, 202627.48818347602)]
    [InlineData(0.8, 0.4, 287.6820724517809)]
    [InlineData(1, 1e-60, 1e-57)]
    [InlineData(0, -1e-100, 0)]
    public void A_loss_is_the_severity_at_the_rescaled_level(
        double probability,
        double folded,
        double loss
    ) =>
        Near.Relative(
            loss,
            new Marginal(probability, Exponential).Loss(new Probability(folded)).First(),
            1e-13
        );

    [Fact]
    public void The_cdf_counts_years_without_a_claim()
    {
        var marginal = new Marginal(0.02, Exponential);
        Assert.Equal(Probability.Zero, marginal.Cdf(-1));
        Assert.Equal(Probability.Zero, marginal.CdfBelow(0));
        Near.Relative(0.02, marginal.Cdf(0).Complement, 1e-15);
        Near.Relative(0.02 * Math.Exp(-50), marginal.Cdf(50_000).Complement, 1e-13);
        Near.Relative(20 * (Math.Exp(-0.5) - Math.Exp(-2.5)), marginal.LayerMean(500, 2000), 1e-13);
    }

    [Theory]
    [InlineData(0.1, 2, 0.19)]
    [InlineData(0.19, 0.5, 0.1)]
    [InlineData(1e-18, 0.25, 2.5e-19)]
    [InlineData(1, 0.5, 1)]
    [InlineData(0, 3, 0)]
    public void Exposure_compounds_the_claim_probability(
        double probability,
        double exposure,
        double expected
    ) =>
        Near.Relative(
            expected,
            new Marginal(probability, Exponential).ForExposure(exposure).ClaimProbability,
            1e-14
        );

    [Fact]
    public void An_override_replaces_only_what_it_gives()
    {
        var marginal = new Marginal(0.02, Exponential);
        Assert.Same(Exponential, marginal.With(0.5, null, null).Severity);
        Near.Relative(500, marginal.With(0.5, null, null).Mean, 1e-14);
        Near.Relative(140, marginal.With(null, null, 7000).Mean, 1e-14);
        Near.Relative(150, marginal.With(null, Laws.Parse("pareto 3 10"), 7500).Mean, 1e-14);
    }

    [Fact]
    public void A_negative_draw_is_no_loss_everywhere()
    {
        var marginal = new Marginal(0.5, Laws.Parse("normal 0 100"));
        Near.Relative(50 / Math.Sqrt(2 * Math.PI), marginal.Mean, 1e-14);
        Near.Relative(marginal.Mean, marginal.LayerMean(0, double.PositiveInfinity), 1e-14);
        Near.Relative(0.75, marginal.Cdf(0).Value, 1e-14);
        Assert.Equal(0, marginal.Loss(Probability.Of(0.7)).First());
        Near.Relative(35, marginal.With(null, null, 70).Mean, 1e-14);
        Assert.Contains(
            "50% of the severity of 'hail'",
            Assert.Single(marginal.Warnings("hail")).Message
        );
        Assert.Empty(new Marginal(0.5, Laws.Parse("normal 1000 100")).Warnings("hail"));
    }

    [Fact]
    public void A_peril_that_never_claims_costs_nothing_even_with_no_finite_mean()
    {
        var marginal = new Marginal(0, Laws.Parse("pareto 0.8 10"));
        Assert.Equal((0, 0), (marginal.Mean, marginal.LayerMean(5, double.PositiveInfinity)));
        Assert.Equal(double.PositiveInfinity, marginal.With(0.1, null, null).Mean);
    }

    [Theory]
    [InlineData(1.1, "gamma 1 1", null, "out-of-range", "claimProbability")]
    [InlineData(double.NaN, "gamma 1 1", null, "out-of-range", "claimProbability")]
    [InlineData(0.1, "gamma 1 1", 0.0, "out-of-range", "meanSeverity")]
    [InlineData(0.1, "gamma 0.01 1", 1e50, "out-of-range", "meanSeverity")]
    [InlineData(0.1, "empirical 0", 5.0, "out-of-range", "meanSeverity")]
    [InlineData(0.1, "pareto 1 1", 5.0, "infinite-mean", "meanSeverity")]
    public void Bad_input_is_refused_by_field(
        double probability,
        string severity,
        double? mean,
        string code,
        string field
    )
    {
        var problem = Assert.Throws<ProblemException>(() =>
            new Marginal(probability, Laws.Parse(severity), mean)
        );
        Assert.Equal(
            (ProblemKind.Impossible, code, field),
            (problem.Kind, problem.Code, problem.Field)
        );
    }
}
