using CopulaService.Domain.Copulas.Fitting;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Tests.Vines;

public class VineFitTests
{
    private static readonly Vine Planted = VineOf(
        "abcd",
        Edge("ab", Copula("gumbel", 2)),
        Edge("bc", Copula("clayton", 2).Rotated(90)),
        Edge("bd", Copula("student", 0.7, 4)),
        Edge("ac|b", Copula("frank", 2))
    );

    [Fact]
    public void A_planted_vine_is_recovered_from_continuous_rows()
    {
        var fitted = Fit(Planted.Perils, Uniforms(Planted, 20_000))
            .Vine.Edges.Where(edge => !edge.Copula.IsIndependence)
            .ToList();
        Assert.Equal(Planted.Edges.Select(Describe), fitted.Select(Describe));
        foreach (
            var (truth, estimate) in Planted
                .Edges.SelectMany(e => e.Copula.Values)
                .Zip(fitted.SelectMany(e => e.Copula.Values))
        )
        {
            Near.Relative(truth, estimate, 0.1);
        }

        static string Describe(VineEdge edge) =>
            $"{edge} {edge.Copula.Family} {edge.Copula.Rotation}";
    }

    [Fact]
    public void Parameters_are_recovered_when_nine_rows_in_ten_are_zero()
    {
        var truth = VineOf(
            "abc",
            Edge("ab", Copula("gaussian", 0.7)),
            Edge("bc", Copula("gaussian", 0.6))
        );
        var fitted = Fit(
            truth.Perils,
            Censor(Uniforms(truth, 60_000), 0.9),
            settings: new(new(["gaussian"]), Truncation: 1)
        ).Vine;
        Assert.Equal(["a–b", "b–c"], fitted.Edges.Select(edge => edge.ToString()));
        Near.Absolute(0.7, fitted.Edges[0].Copula.Values[0], 0.015);
        Near.Absolute(0.6, fitted.Edges[1].Copula.Values[0], 0.015);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, false)]
    [InlineData(3, true)]
    public void Independent_perils_with_97_percent_zeros_fit_as_independent(int seed, bool weighted)
    {
        var random = new Random(seed);
        var losses = Censor([Column(), Column()], 0.97);
        var fit = Fit(
            ["a", "b"],
            losses,
            weighted ? Array.ConvertAll(Column(), u => 0.5 + u) : null
        );
        Assert.Equal("independence", Assert.Single(fit.Vine.Edges).Copula.Family);
        Assert.Equal(0, fit.Score.LogLikelihood);

        double[] Column() => [.. Enumerable.Range(0, 50_000).Select(_ => random.NextDouble())];
    }

    [Fact]
    public void Skewed_weights_do_not_invent_dependence()
    {
        // On the unscaled likelihood about two in five of these books would be found dependent.
        var found = Enumerable
            .Range(0, 40)
            .Count(seed =>
            {
                var weights = new double[5000];
                MathNet.Numerics.Distributions.LogNormal.Samples(new Random(seed), weights, 0, 1.5);
                return !Fit(
                    ["a", "b"],
                    Censor(Uniforms(VineOf("ab"), weights.Length, seed), 0.9),
                    weights
                ).Vine.IsIndependence;
            });
        Assert.InRange(found, 0, 3);
    }

    [Fact]
    public void The_order_of_rows_and_columns_and_the_thread_count_change_no_bit()
    {
        var random = new Random(4);
        var losses = Array.ConvertAll(Censor(Uniforms(Planted, 3000), 0.6), column =>
            Array.ConvertAll(column, u => Math.Round(u, 3))
        );
        double[] weights = [.. losses[0].Select(_ => 0.1 + random.NextDouble())];
        int[] rows = [.. Enumerable.Range(0, weights.Length).OrderBy(_ => random.Next())];
        var plain = Fit(Planted.Perils, losses, weights, threads: 1);
        var shuffled = Fit(
            [.. Planted.Perils.Reverse()],
            [.. losses.Reverse().Select(Shuffle)],
            Shuffle(weights),
            threads: 5
        );
        Assert.Equal(plain.Score, shuffled.Score);
        Assert.Equal(plain.Vine.Edges.Select(Exactly), shuffled.Vine.Edges.Select(Exactly));

        double[] Shuffle(double[] column) => Array.ConvertAll(rows, row => column[row]);
        static string Exactly(VineEdge edge) =>
            $"{edge} {edge.Copula} {string.Join(' ', edge.Copula.Values)}";
    }

    [Fact]
    public void Weights_decide_which_rows_count_but_their_unit_does_not()
    {
        var (strong, none) = (
            Uniforms(VineOf("ab", Edge("ab", Copula("gaussian", 0.8))), 4000),
            Uniforms(VineOf("ab"), 4000)
        );
        double[][] both =
        [
            [.. strong[0], .. none[0]],
            [.. strong[1], .. none[1]],
        ];
        double[] weights = [.. strong[0].Select(_ => 1.0), .. none[0].Select(_ => 1e-6)];
        var settings = new VineFitSettings(new(["gaussian"]));
        var (years, days) = (
            Fit(["a", "b"], both, weights, settings),
            Fit(["a", "b"], both, [.. weights.Select(w => 365 * w)], settings)
        );
        Near.Absolute(0.8, years.Vine.Edges[0].Copula.Values[0], 0.015);
        Near.Relative(4000, years.Score.EffectiveRows, 1e-5);
        Near.Relative(years.Score.Bic, days.Score.Bic, 1e-10);
    }

    // With no zeros the fit adds up its edges' likelihoods, and the score evaluates the whole
    // vine's density, so each checks the other. With zeros both take the same integral, which must
    // repeat.
    [Theory]
    [InlineData(0)]
    [InlineData(0.5)]
    public void Scoring_a_fit_on_its_own_data_gives_its_likelihood(double zeros)
    {
        var data = Observations.Rank(
            Planted.Perils,
            Censor(Uniforms(Planted, 3000), zeros),
            null,
            Work.Default
        );
        var fit = new VineFitter(
            data,
            VineFitSettings.Default with
            {
                Criterion = Criterion.Aic,
            },
            Work.Default
        ).Fit();
        Near.Relative(
            fit.Score.LogLikelihood,
            new VineLikelihood(fit.Vine, data).Score(Work.Default).LogLikelihood,
            1e-12
        );
    }

    [Fact]
    public void An_estimate_on_a_bound_is_reported()
    {
        var negative = Uniforms(VineOf("ab", Edge("ab", Copula("frank", -5))), 500);
        var fit = Fit(["a", "b"], negative, settings: new(new FamilyChoice(["gumbel"], [0])));
        Assert.Equal(1, fit.Vine.Edges[0].Copula.Values[0]);
        Assert.Equal("estimate-on-bound", Assert.Single(fit.Warnings).Code);
    }

    [Fact]
    public void Identical_columns_fit_at_the_strongest_dependence_with_a_warning()
    {
        var column = Censor(Uniforms(Planted, 500), 0.5)[0];
        var fit = Fit(["a", "b", "c"], [column, column, Uniforms(Planted, 500)[2]]);
        Assert.InRange(fit.Vine.Edges[0].Copula.Kernel.KendallTau, 0.98, 1);
        Assert.True(double.IsFinite(fit.Score.Bic));
        Assert.Contains(fit.Warnings, warning => warning.Code == "estimate-on-bound");
    }

    [Theory]
    [InlineData("gaussian")]
    [InlineData("frank")]
    [InlineData("joe")]
    public void Perils_that_never_claim_together_fit_on_the_bound_with_a_warning(string family)
    {
        double[] Claims(int from) =>
            [
                .. Enumerable
                    .Range(0, 5000)
                    .Select(row => row >= from && row < from + 400 ? 1.0 + row : 0),
            ];
        var fit = Fit(
            ["a", "b"],
            [Claims(0), Claims(400)],
            settings: new(new FamilyChoice([family], [90]))
        );
        Assert.InRange(fit.Vine.Edges[0].Copula.Kernel.KendallTau, -1, -0.99);
        Assert.Equal("estimate-on-bound", Assert.Single(fit.Warnings).Code);
    }

    // The likelihood at theta 400 is from mpmath. The peak nearest the start is lower by more than
    // 2.
    [Fact]
    public void A_small_weighted_sample_is_fitted_at_the_higher_of_two_peaks()
    {
        double[][] columns =
        [
            [1, 2, 3, 4, 5, 6, 7, 8, 9, 10],
            [1, 2, 2, 2, 2, 3, 3, 4, 4, 5],
        ];
        var fit = Fit(
            ["a", "b"],
            columns,
            [1, 100, 1, 1, 1, 100, 100, 1, 1, 1],
            new(new FamilyChoice(["frank"]))
        );
        Near.Absolute(5.608279, fit.Score.LogLikelihood, 1e-5);
    }

    private static double[][] Censor(double[][] uniforms, double zeros) =>
        Array.ConvertAll(uniforms, column => Array.ConvertAll(column, u => u < zeros ? 0 : u));

    private static FittedVine Fit(
        IReadOnlyList<string> perils,
        double[][] columns,
        double[]? weights = null,
        VineFitSettings? settings = null,
        int threads = 2
    ) =>
        new VineFitter(
            Observations.Rank(perils, columns, weights, new(threads)),
            settings ?? VineFitSettings.Default,
            new(threads)
        ).Fit();
}
