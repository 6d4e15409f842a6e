using CopulaService.Domain.Fitting;
using CopulaService.Domain.FrequencySeverity;
using CopulaService.Domain.Statistics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using static CopulaService.Tests.VuongStudies;

namespace CopulaService.Domain.Tests.Statistics;

public sealed class VuongTests
{
    // On normal scores a Gaussian log-density is b·xy, with b = r/(1 − r²), plus terms whose sum
    // the ranks fix. The scores' correlation has the variance (1 − ρ²)²/n. Taking the ranks as
    // known would make the error 14% too small. The book is large enough for its slopes to be
    // sampled.
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_error_between_Gaussian_copulas_is_that_of_a_rank_correlation(bool hasExposure)
    {
        var book = new StudyBook(30_000, 1, hasExposure).Draw(1);

        var test = VuongTest.Of(Score(book, Gaussian(0.5, 0, 0)), Score(book, Gaussian(0.7, 0, 0)));

        var weights = book.Exposures ?? [.. Enumerable.Repeat(1.0, book.Rows)];
        var squares = weights.Sum(weight => weight * weight) / Math.Pow(weights.Average(), 2);
        var expected = (0.7 / 0.51 - 0.5 / 0.75) * (1 - 0.36) * Math.Sqrt(squares);
        Near.Relative(expected, test.StandardError, 0.03);
    }

    // With claim or no claim, FGM's likelihood of a cell is 1 + θ·s·t. Each of s and t is the claim
    // rate p for no claim, and p − 1 for a claim. The error is the delta method's, on four cells.
    [Fact]
    public void On_a_table_of_four_merged_rows_it_is_the_delta_method()
    {
        double[] rows = [7000, 1000, 1200, 800];
        double[] Column(Func<int, double> ofCell) =>
            [.. rows.SelectMany((count, cell) => Enumerable.Repeat(ofCell(cell), (int)count))];
        var book = new LossBook(["a", "b"], [Column(c => c / 2), Column(c => c % 2)], null);

        var test = VuongTest.Of(
            Score(book, VineOf("ab")),
            Score(book, VineOf("ab", Edge("ab", Copula("fgm", 0.9))))
        );

        var slopes = rows.Select(
            (_, cell) =>
                (Total([.. rows.Select((count, c) => c == cell ? count + 1 : count)]) - Total(rows))
        );
        var mean = Total(rows) / rows.Sum();
        var error = Math.Sqrt(slopes.Zip(rows, (s, count) => count * Math.Pow(s - mean, 2)).Sum());
        Near.Relative(Total(rows), test.Difference, 1e-3);
        Near.Relative(error, test.StandardError, 2e-3);

        static double Total(double[] n)
        {
            var (p, q) = ((n[2] + n[3]) / n.Sum(), (n[1] + n[3]) / n.Sum());
            return n.Select((count, c) => count * Math.Log(1 + 0.9 * (p - c / 2) * (q - c % 2)))
                .Sum();
        }
    }

    // Nothing is ranked here: each loss is one amount, and the chances are given.
    [Fact]
    public void With_given_chances_of_a_claim_it_is_the_textbook_statistic()
    {
        var random = new MersenneTwister(1);
        double[] chances =
        [
            .. Enumerable.Range(0, 5000).Select(_ => 0.1 + 0.3 * random.NextDouble()),
        ];
        double[] Claims() => Array.ConvertAll(chances, p => random.NextDouble() < p ? 1.0 : 0);
        var (a, b) = (Claims(), Claims());
        var book = new LossBook(["a", "b"], [a, b], null, [new(chances), new(chances)]);

        var test = VuongTest.Of(
            Score(book, VineOf("ab")),
            Score(book, VineOf("ab", Edge("ab", Copula("fgm", 0.9))))
        );

        var gaps = chances.Select((p, i) => Math.Log(1 + 0.9 * (p - a[i]) * (p - b[i])));
        Near.Relative(TextbookZ([.. gaps]), test.Z!.Value, 2e-3);
    }

    [Fact]
    public void Between_frequency_severity_models_it_is_the_textbook_statistic()
    {
        var random = new MersenneTwister(1);
        int[] counts = [.. Enumerable.Range(0, 2000).Select(_ => Poisson.Sample(random, 0.8))];
        var amounts = Array.ConvertAll(counts, n => n == 0 ? 0 : Gamma.Sample(random, n, n / 50.0));
        var book = new ClaimsBook([.. counts.Select(n => (double)n)], amounts, null, null);
        Margins Margins(ClaimCounts law) => new(law, SeverityShape.Of("gamma", 1), 1, new());

        var test = VuongTest.Of(
            book.ScoreRows(Method.None.Bind(Margins(new("poisson", null)), [])),
            book.ScoreRows(
                Method.Regression.Bind(Margins(new("negative-binomial", 0.1)), [0, 0.05])
            )
        );

        var (mean, size) = (counts.Average(), amounts.Where(amount => amount > 0).Average());
        var gaps = counts.Zip(amounts, (n, amount) =>
            NegativeBinomial.PMFLn(10, 10 / (10 + mean), n)
            - Poisson.PMFLn(mean, n)
            + (
                n == 0
                    ? 0
                    : Gamma.PDFLn(n, n / (size * Math.Exp(0.05 * n)), amount)
                        - Gamma.PDFLn(n, n / size, amount)
            )
        );
        var z = TextbookZ([.. gaps]);
        Near.Relative(z, test.Z!.Value, 1e-9);
        Near.Relative(2 * Normal.CDF(0, 1, -Math.Abs(z)), test.PValue!.Value, 1e-7);

        var copula = Method.Find("gaussian").Bind(Margins(new("poisson", null)), [0.3]);
        Near.Relative(
            book.Score(copula, book.SharedLogLikelihood(copula.Margins.Counts)).LogLikelihood,
            book.ScoreRows(copula).Influences.Sum(),
            1e-12
        );
    }

    // 5% of 200 is 10, and a binomial count is outside 3 to 19 about once in 200 times.
    [Fact]
    public void Equally_wrong_vines_are_told_apart_about_once_in_twenty_and_the_truth_wins()
    {
        StudyBook[] kinds = [new(300, 1), new(300, 1, true), new(900, 0.2), new(900, 0.2, true)];

        VuongTrial[] trials = [.. kinds.SelectMany((kind, i) => OneEdge(kind, 50, 1 + 50 * i))];

        Assert.InRange(trials.Select(trial => trial.EquallyWrong).Winners(), 3, 19);
        var verdicts = trials.Select(trial => trial.WrongToTrue.Verdict).ToList();
        Assert.DoesNotContain(ScoreVerdict.FromBetter, verdicts);
        Assert.InRange(verdicts.Count(verdict => verdict == ScoreVerdict.ToBetter), 80, 200);
    }

    [Fact]
    public void A_needless_parameter_fitted_to_the_same_data_makes_neither_model_the_winner() =>
        Assert.InRange(Nested(60).Winners(), 0, 3);

    [Theory]
    [InlineData(0.3)]
    [InlineData(0.300001)]
    public void A_model_is_not_told_from_itself_or_from_a_rounding_of_itself(double rho)
    {
        var book = new StudyBook(1000, 1).Draw(1);

        var test = VuongTest.Of(Score(book, Gaussian(0.3, 0, 0)), Score(book, Gaussian(rho, 0, 0)));

        Assert.Equal((ScoreVerdict.Inconclusive, null, null), (test.Verdict, test.Z, test.PValue));
    }

    // A negligible edge makes the likelihood an integral, so the whole difference is its error.
    [Fact]
    public void The_error_of_an_integral_is_counted_and_is_not_evidence()
    {
        var book = new StudyBook(20_000, 0.03).Draw(1);

        var test = VuongTest.Of(
            Score(book, Gaussian(0.9, 0, 0)),
            Score(book, Gaussian(0.9, 1e-9, 0))
        );

        Assert.InRange(Math.Abs(test.Difference), 1e-4, 2 * test.NumericalError);
        Assert.Equal(ScoreVerdict.Inconclusive, test.Verdict);
    }

    [Fact]
    public void The_order_of_the_rows_changes_no_bit()
    {
        var random = new MersenneTwister(1);
        double[][] columns =
        [
            .. new StudyBook(500, 0.3).Losses(random),
            [.. Enumerable.Range(0, 500).Select(_ => 0.1 * random.Next(1, 5))],
        ];

        Assert.Equal(Test(columns), Test([.. columns.Select(c => c.Reverse().ToArray())]));

        static VuongTest Test(double[][] columns)
        {
            var book = new LossBook(["a", "b", "c"], columns[..3], columns[3]);
            return VuongTest.Of(Score(book, Gaussian(0.4, 0, 0)), Score(book, Gaussian(0, 0.5, 0)));
        }
    }

    private static double TextbookZ(double[] gaps) =>
        gaps.Average() is var mean
            ? gaps.Sum() / Math.Sqrt(gaps.Sum(gap => Math.Pow(gap - mean, 2)))
            : 0;
}
