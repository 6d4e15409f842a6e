using CopulaService.Domain.FrequencySeverity;
using CopulaService.Domain.FrequencySeverity.Methods;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;
using MathNet.Numerics.Distributions;

namespace CopulaService.Domain.Tests.FrequencySeverity;

public class MethodTests
{
    [Fact]
    public void Sarmanov_matches_every_reference_row() =>
        Assert.All(ReferenceFiles.Rows("sarmanov.csv"), row =>
        {
            var counts = row.Has("nb_alpha")
                ? new ClaimCounts("negative-binomial", row["nb_alpha"])
                : new("poisson", null);
            var margins = new Margins(
                counts,
                SeverityShape.Of(row.Text("severity"), row["dispersion"]),
                1,
                new(row["theta"], row["a"])
            );
            var (mean, size, count) = (row["mean_count"], row["mean_severity"], (int)row["test_n"]);
            var (terms, model) = (
                new SarmanovTerms(margins),
                Method.SarmanovMethod.Bind(margins, [row["omega"]])
            );
            Near.Absolute(row["centre_m"], terms.Of(mean).Centre, 1e-8, "centre");
            Near.Absolute(
                row["omega_min"],
                terms.Admissible(mean, mean).Lower,
                1e-8,
                "lower bound"
            );
            Near.Absolute(
                row["omega_max"],
                terms.Admissible(mean, mean).Upper,
                1e-8,
                "upper bound"
            );
            Near.Absolute(row["correction_factor"], model.Factor(mean), 1e-8, "factor");
            var logDensity =
                model.LogLikelihood([new(count, mean, row["test_s"] / size, size, row["test_s"])])
                - Math.Log(size);
            Near.Absolute(
                row["log_density"],
                counts.LogProbability(mean, count) + logDensity,
                1e-8,
                "log-density"
            );
        });

    [Theory]
    [InlineData("sarmanov", -2.5, 0, "gamma")]
    [InlineData("sarmanov", 3, 0, "lognormal")]
    [InlineData("sarmanov", 3, 0.7, "gamma")]
    [InlineData("sarmanov", -2.5, 0.7, "lognormal")]
    [InlineData("gaussian", 0.5, 0, "gamma")]
    [InlineData("gaussian", -0.4, 0.7, "lognormal")]
    [InlineData("fgm", -0.7, 0, "lognormal")]
    [InlineData("fgm", 0.6, 0.7, "gamma")]
    [InlineData("conditional", -0.2, 0, "gamma")]
    [InlineData("conditional", 0.08, 0.7, "lognormal")]
    [InlineData("exponential", -0.2, 0, "lognormal")]
    [InlineData("exponential", 0.08, 0.7, "gamma")]
    public void A_planted_parameter_is_recovered_and_its_factor_matches_simulation(
        string method,
        double parameter,
        double alpha,
        string severity
    )
    {
        var law = new PlantedLaw(method, parameter, alpha, severity);
        double[] means = [0.4, 1.2];
        var planted = new PlantedBooks(law, means);
        var classes = planted.Draw(40_000, seed: 1);
        var book = planted.Book(classes);
        var margins = book.Margins(planted.Counts, severity, new());
        var estimate = Method.Find(method).Estimate(margins, book, default).Dependence!;
        Near.Absolute(parameter, estimate.Estimate, 3.5 * estimate.StandardError!.Value);
        Assert.True(
            Math.Abs(parameter) > 8 * estimate.StandardError,
            "The book is too small to tell the parameter from 0."
        );
        Assert.InRange(
            (estimate.Interval[1] - estimate.Interval[0]) / estimate.StandardError.Value,
            3.8,
            4.05
        );

        var truth = Method
            .Find(method)
            .Bind(
                new(planted.Counts, SeverityShape.Of(severity, law.Dispersion), 1, new()),
                method == "conditional"
                    ? [PlantedRisk.ConditionalIntercept, parameter]
                    : [parameter]
            );
        var twoClaims = truth.SeverityRatios([
            .. means.Select(mean => new ClaimRow(2, mean, 1, 1, 1)),
        ]);
        foreach (var (policies, mean, tabulated) in classes.Zip(means, twoClaims))
        {
            Near.Relative(new PlantedRisk(law, mean).Factor, truth.Factor(mean), 1e-6);
            Near.Relative(truth.SeverityRatio(mean, 2), tabulated, 1e-6);
            var simulated = Estimate.LinearisedRatio(
                [.. policies.Select(p => p.Count * p.Severity / 1000)],
                [.. policies.Select(p => (double)p.Count)]
            );
            var factor = Estimate.OfReplicates(simulated);
            Near.Absolute(
                factor.Value,
                truth.Factor(mean),
                3.5 * factor.StandardError,
                $"factor at {mean}"
            );
            var twice = Estimate.OfReplicates([
                .. policies
                    .Where(policy => policy.Count == 2)
                    .Select(policy => policy.Severity / 1000),
            ]);
            Near.Absolute(
                twice.Value,
                truth.SeverityRatio(mean, 2),
                3.5 * twice.StandardError,
                $"severity of two claims at {mean}"
            );
        }
    }

    [Theory]
    [InlineData(0.07, 0.6)]
    [InlineData(3, -0.95)]
    [InlineData(40, 0.3)]
    public void The_Gaussian_factor_matches_its_closed_form_for_lognormal_severities(
        double mean,
        double rho
    )
    {
        // E[Y; a < W ≤ b] = Φ(b − ρσₙ) − Φ(a − ρσₙ), where W is the count's normal score.
        var terms = Enumerable
            .Range(1, 120)
            .Select(n => (N: n, Mass: Below(n, n) - Below(n - 1, n)))
            .ToList();
        var expected =
            terms.Sum(term => term.N * term.Mass)
            / terms.Sum(term => term.Mass)
            * (1 - Math.Exp(-mean))
            / mean;
        Near.Relative(
            expected,
            Method
                .Find("gaussian")
                .Bind(new(new("poisson", null), SeverityShape.Of("lognormal", 3), 1, new()), [rho])
                .Factor(mean),
            1e-7
        );

        double Below(int count, int n)
        {
            var above =
                Enumerable.Range(count + 1, 150).Sum(k => Poisson.PMF(mean, k))
                / (1 - Math.Exp(-mean));
            return Normal.CDF(
                rho * Math.Sqrt(Math.Log(1 + 3.0 / n)),
                1,
                count == 0 ? -40 : -Normal.InvCDF(0, 1, Math.Min(above, 1))
            );
        }
    }

    [Fact]
    public void On_independent_skewed_books_the_deciding_test_keeps_its_level_while_the_rank_tests_do_not()
    {
        var tests = Enumerable
            .Range(0, 200)
            .Select(seed =>
            {
                var random = new Random(seed);
                double[] means =
                [
                    .. Enumerable.Range(0, 10_000).Select(_ => 0.1 + 0.5 * random.NextDouble()),
                ];
                var counts = Array.ConvertAll(means, mean => (double)Poisson.Sample(random, mean));
                var severities = Array.ConvertAll(counts, n =>
                    Enumerable.Range(0, (int)n).Sum(_ => LogNormal.Sample(random, 7, 1.2))
                    / Math.Max(n, 1)
                );
                var book = new ClaimsBook(counts, severities, means, null);
                var margins = book.Margins(new("poisson", null), "gamma", new());
                var test = DependenceTest.Of(book, margins, 39, seed, new(1));
                if (seed < 5 && !test.Dependent)
                {
                    Assert.All(
                        FrequencySeverityFit
                            .Of(book, margins, null, test, Work.Default)
                            .Model.Factors(means, new(1)),
                        factor => Assert.Equal(1, factor)
                    );
                }

                return test;
            })
            .ToList();
        Assert.InRange(tests.Count(test => test.Dependent), 2, 19);
        Assert.InRange(tests.Count(test => test.Kendall.PValue <= 0.05), 180, 200);
    }

    [Fact]
    public void Spearman_uses_mid_ranks_and_a_permutation_p_value_is_the_share_of_orders_as_extreme()
    {
        // Of the six ways to place the two higher counts, two are as far from independence as this
        // one.
        var (kendall, spearman) = RankTests.Of(
            Codes.Of([1, 2, 3, 4]),
            Codes.Of([1, 1, 2, 2]),
            5000,
            1,
            Work.Default
        );
        Near.Absolute(2 / Math.Sqrt(5), spearman.Statistic!.Value, 1e-15);
        Near.Absolute(1.0 / 3, spearman.PValue!.Value, 0.025);
        Assert.Equal(spearman.PValue, kendall.PValue);
    }
}
