using CopulaService.Domain.Fitting;
using CopulaService.Domain.Fitting.Shocks;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Shocks;
using CopulaService.Domain.Statistics;
using CopulaService.Domain.Vines;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Integration;
using MathNet.Numerics.Statistics;

namespace CopulaService.Tests;

/// <summary>How fits to many panels recovered one variance.</summary>
/// <param name="Bias">The mean of the model's squared cv over the planted one, less 1.</param>
/// <param name="Error">The standard error of that.</param>
/// <param name="Covered">The share of intervals that held the planted cv.</param>
internal sealed record RecoveredVariance(double Bias, double Error, double Covered)
{
    public override string ToString() => $"{Bias:+0.0%;-0.0%} ± {Error:0.0%}, covered {Covered:0%}";
}

/// <summary>What a fitted vine says of one policy within a year.</summary>
/// <param name="JointRatio">P(both claim) over the product of the perils' chances.</param>
/// <param name="Spread">Half the logarithm of the severities' 84th over their 16th
/// percentile.</param>
internal sealed record WithinYear(double JointRatio, double Spread);

/// <summary>Fits to planted panels, which the tests and the benchmarks share.</summary>
internal static class ShockStudies
{
    private static readonly Work Alone = new(1);

    public static ShockFit[] Fit(PlantedYears planted, int panels, int firstSeed) =>
        Work.Default.Select([.. Enumerable.Range(firstSeed, panels)], seed =>
            ShockFit.Of(
                new(planted.Draw(seed)),
                planted.IsLognormal ? ShockFamily.Lognormal : ShockFamily.Gamma,
                Alone
            )
        );

    /// <summary>Over both perils. A shock that the model leaves out counts as 0.</summary>
    public static RecoveredVariance Recovered(
        this ShockFit[] fits,
        double planted,
        Func<PerilShockEvidence, ShockEstimate?> shock,
        Func<ShockEstimate, CvEstimate?> cv
    )
    {
        var found = Array.ConvertAll(fits, fit =>
            fit.Evidence.Perils.Values.Select(peril => shock(peril)!).ToList()
        );
        var ratios = Array.ConvertAll(found, perils =>
            perils.Average(one => one.InModel ? Math.Pow(cv(one)!.Estimate / planted, 2) : 0)
        );
        return new(
            ratios.Mean() - 1,
            ratios.StandardDeviation() / Math.Sqrt(ratios.Length),
            found
                .SelectMany(perils => perils)
                .Average(one =>
                    cv(one)!.Interval[0] <= planted && planted <= cv(one)!.Interval[1] ? 1 : 0
                )
        );
    }

    /// <summary>The share of perils that were given this shock.</summary>
    public static double Given(this ShockFit[] fits, Func<PerilShocks, Shock?> shock) =>
        fits.SelectMany(fit => fit.Shocks.Perils.Values)
            .Average(peril => shock(peril) is null ? 0 : 1);

    /// <summary>
    /// What a vine fitted to the panel says, and what the planted copula says at the same chances.
    /// </summary>
    public static (WithinYear Fitted, WithinYear Planted) Vine(
        PlantedYears planted,
        int seed,
        bool isNet
    )
    {
        var book = planted.Draw(seed);
        var model = (isNet ? YearIndices.DivideOut(new(book), Alone).Book : book).FitUnchecked(
            new VineFitSettings(new(["gaussian"], null), null, Criterion.Bic, null),
            Alone
        );
        var (a, b) = (model.Marginals["a"], model.Marginals["b"]);
        var level = Normal.CDF(0, 1, 1);
        var spread = model.Marginals.Values.Average(marginal =>
            Math.Log(
                marginal.Severity.Quantile(Probability.Of(level))
                    / marginal.Severity.Quantile(Probability.OfComplement(level))
            ) / 2
        );
        return (
            new(JointClaimRatios.Of(model, Alone)[0][1]!.Value, spread),
            new(
                JointRatio(a.ClaimProbability, b.ClaimProbability, planted.PolicyRho),
                PlantedYears.Sigma
            )
        );
    }

    private static double JointRatio(double p, double q, double rho) =>
        GaussLegendreRule.Integrate(
            z =>
                Normal.PDF(0, 1, z)
                * Normal.CDF(rho * z, Math.Sqrt(1 - rho * rho), Normal.InvCDF(0, 1, q)),
            -9,
            Normal.InvCDF(0, 1, p),
            64
        ) / (p * q);
}
