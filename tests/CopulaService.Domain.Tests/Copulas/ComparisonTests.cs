using CopulaService.Domain.Copulas;
using CopulaService.Domain.Copulas.Fitting;
using CopulaService.Domain.Numerics;
using Xunit.Abstractions;

namespace CopulaService.Domain.Tests.Copulas;

public sealed class ComparisonTests(ITestOutputHelper output)
{
    public static TheoryData<string> OneParameterFamilies =>
        [
            .. CopulaCatalogue
                .All.Where(family => family.Parameters.Count == 1)
                .Select(family => family.Name),
        ];

    [Theory]
    [MemberData(nameof(OneParameterFamilies))]
    public void Tau_inversion_recovers_each_reference_parameter(string family)
    {
        var rows = new[] { "pair-copulas.csv", "more-copulas.csv", "extreme-value-copulas.csv" }
            .SelectMany(ReferenceFiles.Rows)
            .Where(row => row.Text("family") == family && row.Has("tau"))
            .Select(row =>
                (
                    Rotation: row.Has("rotation") ? (int)row["rotation"] : 0,
                    Parameter: row["p1"],
                    Tau: row["tau"]
                )
            )
            .Distinct()
            .ToList();
        Assert.NotEmpty(rows);

        // Near independence tau can be too flat to fix the parameter: Galambos has 7e-7 at 0.05,
        // and the tables are good to 1e-9.
        foreach (var (rotation, parameter, tau) in rows.Where(row => Math.Abs(row.Tau) > 1e-6))
        {
            Near.Absolute(
                parameter,
                Inversion(family, rotation).Exactly(tau).Values[0],
                1e-7 * Math.Max(1, Math.Abs(parameter))
            );
        }
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1 / 3.0, -0.5)]
    [InlineData(0.22741127776021886, 0)]
    public void Power_divergence_is_inverted_beyond_the_range_that_its_likelihood_is_searched_in(
        double tau,
        double lambda
    ) => Near.Absolute(lambda, Inversion("power-divergence").Exactly(tau).Values[0], 1e-9);

    [Theory]
    [InlineData("fgm", 0, 0.23, 1)]
    [InlineData("clayton", 0, -0.01, 0)]
    [InlineData("gumbel", 90, 0.2, 1)]
    [InlineData("gumbel", 0, 1, 100)]
    public void A_tau_out_of_reach_is_refused_for_data_and_takes_the_bound_for_a_replicate(
        string family,
        int rotation,
        double tau,
        double bound
    )
    {
        AssertProblem("tau-out-of-reach", "families", () =>
            Inversion(family, rotation).Exactly(tau)
        );
        Assert.Equal(bound, Inversion(family, rotation).Nearest(tau).Values[0]);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_statistic_follows_its_definition_on_tied_data(bool atMidRanks)
    {
        const int rows = 101;
        var (x, y) = Draw(Copula("clayton", 2), rows, seed: 1, levels: 60);
        var expected = Enumerable
            .Range(0, rows)
            .Sum(i =>
            {
                var (u, v) = (Rank(x, i, atMidRanks), Rank(y, i, atMidRanks));
                var empirical =
                    Enumerable
                        .Range(0, rows)
                        .Count(j => Rank(x, j, false) <= u && Rank(y, j, false) <= v)
                    / (double)rows;
                return Math.Pow(empirical - 1 / Math.Sqrt(1 / (u * u) + 1 / (v * v) - 1), 2);
            });
        var test = new CramerVonMises(
            RankedPair.Of(x, y),
            atMidRanks ? TieRule.MidEvaluation : TieRule.Max
        );
        Near.Relative(expected, test.Statistic(Copula("clayton", 2)), 1e-11);

        static double Rank(double[] column, int row, bool middle) =>
            (
                column.Count(value => value <= column[row])
                - (middle ? (column.Count(value => value == column[row]) - 1) / 2.0 : 0)
            ) / (rows + 1);
    }

    // With 39 replicates, p is below 0.05 when at most one exceeds the statistic: 2 chances in 40
    // under an exact test.
    [Theory]
    [InlineData("gumbel", 1.6, "Tau", "Max", 0, 600)]
    [InlineData("clayton", 1.2, "Tau", "Max", 25, 600)]
    [InlineData("power-divergence", -0.65, "Tau", "MidEvaluation", 0, 300)]
    [InlineData("clayton", 1.2, "Likelihood", "Max", 0, 300)]
    public void A_true_model_is_rejected_about_one_time_in_twenty(
        string family,
        double parameter,
        string method,
        string ties,
        int levels,
        int samples
    )
    {
        var rejected = Work
            .Default.Select([.. Enumerable.Range(0, samples)], seed =>
                Compare(
                    Draw(Copula(family, parameter), 150, samples + seed, levels),
                    new(
                        new([family], [0]),
                        Enum.Parse<FitMethod>(method),
                        39,
                        Enum.Parse<TieRule>(ties),
                        seed
                    ),
                    threads: 1
                ).Selected.PValue < 0.05
            )
            .Count(isRejected => isRejected);
        output.WriteLine(
            $"{family} by {method}, {ties}, {levels} levels: {rejected} of {samples} rejected"
        );
        Near.Absolute(
            0.05,
            (double)rejected / samples,
            3 * Math.Sqrt(0.05 * 0.95 / samples),
            "rejection rate"
        );
    }

    [Theory]
    [InlineData("Tau")]
    [InlineData("Likelihood")]
    public void The_true_family_wins_whatever_the_threads_the_row_order_and_the_other_candidates(
        string method
    )
    {
        var (x, y) = Draw(Copula("clayton", 2).Rotated(180), 600, seed: 3, levels: 500);
        var settings = new ComparisonSettings(
            new(["clayton", "frank"], [0, 180]),
            Enum.Parse<FitMethod>(method),
            60
        );
        var first = Compare((x, y), settings, threads: 1);
        Assert.Equal(
            ("clayton", 180),
            (first.Selected.Copula.Family, first.Selected.Copula.Rotation)
        );
        Assert.Equal(2, Figures(first).Count(row => row.PValue == 0.5 / 61));
        Assert.Equal(
            Figures(first),
            Figures(Compare(([.. x.Reverse()], [.. y.Reverse()]), settings, threads: 3))
        );
        Assert.Equal(
            Figures(first)[1],
            Figures(
                Compare((x, y), settings with { Choice = new(["clayton"], [180]) }, threads: 2)
            )[0]
        );

        static (double Estimate, double LogLikelihood, double? Statistic, double? PValue)[] Figures(
            CopulaComparison comparison
        ) =>
            [
                .. comparison
                    .Candidates.Cast<FittedCandidate>()
                    .Select(f =>
                        (f.Copula.Values[0], f.Score.LogLikelihood, f.Statistic, f.PValue)
                    ),
            ];
    }

    [Fact]
    public void Mid_evaluation_warns_when_ties_bias_it() =>
        Assert.Contains(
            Compare(
                Draw(Copula("frank", 3), 300, seed: 1, levels: 20),
                new(new(["frank"]), FitMethod.Tau, 20, TieRule.MidEvaluation),
                1
            ).Warnings,
            warning => warning.Code == "ties-bias-test"
        );

    private static TauInversion Inversion(string family, int rotation = 0) =>
        new(new(CopulaCatalogue.Find(family, "family"), rotation));

    private static CopulaComparison Compare(
        (double[] X, double[] Y) data,
        ComparisonSettings settings,
        int threads
    ) =>
        new CopulaComparer(
            ["x", "y"],
            RankedPair.Of(data.X, data.Y),
            settings,
            new(threads)
        ).Compare();

    // Rounded to so many levels, or not at all for 0.
    private static (double[] X, double[] Y) Draw(PairCopula copula, int rows, long seed, int levels)
    {
        var table = PairSampler.Draw(copula, rows, seed, new(1));
        return (Rounded(0), Rounded(1));

        double[] Rounded(int column) =>
            Array.ConvertAll(table.Column(column), u => levels == 0 ? u : Math.Ceiling(u * levels));
    }
}
