using CopulaService.Domain.Distributions;
using CopulaService.Domain.Fitting;
using CopulaService.Domain.Fitting.Recorded;
using CopulaService.Domain.Models.Documents;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Statistics;
using CopulaService.Domain.Uncertainty;
using CopulaService.Domain.Vines;
using MathNet.Numerics.Random;
using MathNet.Numerics.Statistics;

namespace CopulaService.Domain.Tests.Fitting;

public class ReplicateFitterTests
{
    // The deviation of 100 values is known to 7%, and the book's own luck adds a little.
    private const double SpreadTolerance = 0.22;

    private static readonly VineFitSettings Gaussian = new(new(["gaussian"]));

    [Fact]
    public void Replicates_spread_as_theory_says_a_correlation_and_a_mean_do()
    {
        const int Rows = 1000;
        var book = BookOf(Pair(1, Severity("lognormal", 7, 0.5)), Rows);
        var (fitted, replicates) = Refit(book, Gaussian, 100);

        var rhos = replicates.Select(model => model.Vine.Edges[0].Copula.Values[0]).ToList();
        Near.Relative((1 - 0.5 * 0.5) / Math.Sqrt(Rows), rhos.StandardDeviation(), SpreadTolerance);
        Near.Absolute(fitted.Vine.Edges[0].Copula.Values[0], rhos.Average(), 0.008);
        Near.Relative(
            Math.Sqrt((Math.Exp(0.25) - 1) / Rows),
            replicates.Select(model => Math.Log(model.Marginals["a"].Mean)).StandardDeviation(),
            SpreadTolerance
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_claim_probability_spreads_as_a_binomial_share(bool isRated)
    {
        var truth = Pair(0.2, Severity("gamma", 2, 500));
        var planted = isRated
            ? PlantedBook.DrawRated(truth, 1000, 1)
            : PlantedBook.Draw(truth, 1000, 1);
        var (fitted, replicates) = Refit(
            new(truth.Vine.Perils, planted.Losses, null, planted.Predictions),
            Gaussian,
            100
        );

        var share = fitted.Marginals["a"].ClaimProbability;
        Near.Relative(
            Math.Sqrt(share * (1 - share) / 1000),
            replicates.Select(model => model.Marginals["a"].ClaimProbability).StandardDeviation(),
            SpreadTolerance
        );
    }

    [Fact]
    public void A_row_keeps_its_own_count_terms_and_payments()
    {
        double[] ids = [.. Enumerable.Range(1, 50).Select(id => (double)id)];
        var recording = new Recording(ids, ids, ids, Array.ConvertAll(ids, id => new[] { id }));
        var book = new LossBook(["a"], [ids], ids, [new(ids, ids, ids, ids)])
        {
            Recordings = new Dictionary<string, Recording> { ["a"] = recording },
        };

        var drawn = new Resampler(book).Draw(new(1));
        var (recorded, predicted) = (drawn.Recordings["a"], drawn.Predictions![0]);
        double[]?[] columns =
        [
            drawn.Exposures,
            recorded.Counts,
            recorded.Deductibles,
            recorded.Limits,
            Array.ConvertAll(recorded.Payments!, listed => listed[0]),
            predicted.ClaimProbabilities,
            predicted.MeanSeverities,
            predicted.ClaimFrequencies,
            predicted.MeanClaimSizes,
        ];
        Assert.All(columns, column => Assert.Equal(drawn.Losses[0], column));
        Assert.Equal(
            (50, drawn.Losses[0].Distinct().Count()),
            (drawn.Rows, drawn.Copies!.Count(isCopy => !isCopy))
        );
        Assert.InRange(drawn.Losses[0].Distinct().Count(), 24, 40);
    }

    [Fact]
    public void A_copied_amount_stays_a_point_and_a_real_tie_stays_an_interval()
    {
        var column = IntervalColumn.Rank(
            Codes.Of([0, 0, 0, 5, 5, 5, 9]),
            RowWeights.Equal(7).Values,
            [false, true, false, false, true, true, false]
        );

        Assert.Equal(
            [Probability.Zero.Value, 5 / 8.0, 7 / 8.0],
            column.Lower.Select(end => end.Value)
        );
        Assert.Equal([3 / 8.0, 5 / 8.0, 7 / 8.0], column.Upper.Select(end => end.Value));
    }

    [Fact]
    public void Starting_from_the_fit_gives_the_choices_of_a_fresh_search()
    {
        var book = BookOf(IntervalStudy.Model(3, hasZeros: true), 4000);
        var (resampler, settings) = (new Resampler(book), VineFitSettings.Default);
        var started = settings with { Earlier = book.Fit(settings, Work.Default).Vine.Trials };

        for (var seed = 0; seed < 8; seed++)
        {
            var drawn = resampler.Draw(new(seed));
            var (fresh, quick) = (
                drawn.Fit(settings, Work.Default).Vine,
                drawn.Fit(started, Work.Default).Vine
            );
            Near.Absolute(fresh.Score.Bic, quick.Score.Bic, 1, "BIC");
        }
    }

    [Fact]
    public void The_order_of_rows_and_columns_and_the_threads_change_no_bit()
    {
        var truth = IntervalStudy.Model(1, hasZeros: true);
        var (losses, random) = (Draws(truth, 1500), new MersenneTwister(1));
        double[] exposures = [.. losses[0].Select(_ => random.Next(1, 5) / 4.0)];
        var rows = new RandomStream(1).Permutation(1500);

        Assert.Equal(
            Documents(new(["a", "b", "c"], losses, exposures), 1),
            Documents(
                new(
                    ["c", "a", "b"],
                    [losses[2].At(rows), losses[0].At(rows), losses[1].At(rows)],
                    exposures.At(rows)
                ),
                3
            )
        );

        static string[] Documents(LossBook book, int threads) =>
            Fitter(book, VineFitSettings.Default)
                .Fit(
                    0,
                    3,
                    replicate =>
                        VineDocument
                            .Of(
                                ModelOf(
                                    new(["a", "b", "c"], replicate.Model.Vine.Edges),
                                    [
                                        .. "abc".Select(peril =>
                                            replicate.Model.Marginals[$"{peril}"]
                                        ),
                                    ]
                                )
                            )
                            .ToJson(),
                    new(threads)
                );
    }

    [Fact]
    public void A_resample_that_misses_a_rare_peril_is_drawn_again_and_the_archive_keeps_the_count()
    {
        var losses = Draws(Pair(0.3, Severity("gamma", 2, 500)), 200);
        losses[1] = [700, .. new double[199]];
        var fitter = Fitter(new(["a", "b"], losses, null), Gaussian);

        var (replicates, _) = ReplicateArchive.Read(
            ReplicateArchive.Join(fitter.Fit(0, 100, ReplicateArchive.Write, Work.Default))
        );

        // A row is missed with probability 1/e, so a replicate needs 1/(e − 1) = 0.58 redraws.
        Assert.Equal(100, replicates.Count);
        Assert.InRange(replicates.Sum(replicate => replicate.Redraws), 30, 90);
        Assert.All(replicates, replicate =>
            Assert.True(replicate.Model.Marginals["b"].ClaimProbability > 0)
        );
    }

    [Fact]
    public void A_few_hundred_claims_keep_their_spliced_tail_when_resampled()
    {
        var book = new LossBook(["a", "b"], Draws(Pair(1, Severity("lognormal", 7, 1)), 300), null)
        {
            Severities = new Dictionary<string, Domain.Distributions.Fitting.SeverityChoice>
            {
                ["a"] = new(["spliced"], "severities"),
            },
        };

        Assert.InRange(
            Fitter(book, Gaussian).Fit(0, 20, replicate => replicate.Redraws, Work.Default).Sum(),
            0,
            1
        );
    }

    private static VineModel Pair(double chance, Distribution severity) =>
        ModelOf(
            VineOf("ab", Edge("ab", Copula("gaussian", 0.5))),
            new(chance, severity),
            new(chance, severity)
        );

    private static LossBook BookOf(VineModel truth, int rows) =>
        new(truth.Vine.Perils, Draws(truth, rows), null);

    private static ReplicateFitter Fitter(LossBook book, VineFitSettings settings) =>
        new(book, settings, book.Fit(settings, Work.Default).Vine, null, 0);

    private static (VineModel Fitted, VineModel[] Replicates) Refit(
        LossBook book,
        VineFitSettings settings,
        int count
    ) =>
        (
            book.Fit(settings, Work.Default).Model,
            Fitter(book, settings).Fit(0, count, replicate => replicate.Model, Work.Default)
        );
}
