using System.Text.Json;
using CopulaService.Domain.Backtests;
using CopulaService.Domain.Distributions;
using CopulaService.Domain.Fitting;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Pricing;
using static CopulaService.Domain.Backtests.BacktestKind;

namespace CopulaService.Domain.Tests.Backtests;

public sealed class BacktestTests
{
    private const int Rows = 20_000;

    private static readonly ChainWorld Chain = new();

    // The chances are from mpmath. The perils a and c have a rho of 0.4 × 0.3.
    [Theory]
    [InlineData(0.06, ClaimRate, "a", 0.06, 1e-12)]
    [InlineData(0.06, BacktestKind.JointClaims, "ab", 0.01238072, 0.01)]
    [InlineData(0.06, BacktestKind.JointClaims, "ac", 0.005558218, 0.01)]
    [InlineData(0.06, ClaimFree, "", 0.84541636, 0.001)]
    [InlineData(0.06, Tail, "ab", 0.0004078538, 0.05)]
    [InlineData(0.9, ClaimFree, "", 0.00601056, 0.05)]
    [InlineData(1, Tail, "bc", 0.02161648, 0.01)]
    public void Expected_counts_are_those_of_the_Gaussian_copula(
        double chance,
        object kind,
        string perils,
        double share,
        double tolerance
    )
    {
        var world = Chain with { Chance = chance };
        var check = Find(Run(world.Truth, world.Draw(Rows, 1)), (BacktestKind)kind, perils);
        Near.Relative(Rows * share, check.Expected, tolerance);
    }

    [Fact]
    public void Mean_severity_is_the_lognormal_s_limited_mean_against_the_capped_claims()
    {
        var book = Chain.Draw(Rows, 1);
        var (claims, cap) = (
            Array.FindAll(book.Losses[0], loss => loss > 0),
            Math.Exp(8 + 1.2 * 2.326347874)
        );

        var check = Find(Run(Chain.Truth, book), MeanSeverity, "a");

        Assert.Equal(0.99, check.CapLevel);
        Near.Relative(5814.095759, check.Expected, 1e-8);
        Near.Relative(claims.Average(claim => Math.Min(claim, cap)), check.Actual, 1e-8);
        Near.Relative(6124.179088, check.Uncapped!.Expected!.Value, 1e-8);
        Near.Relative(claims.Average(), check.Uncapped.Actual, 1e-12);
    }

    [Fact]
    public void The_payout_under_terms_is_that_of_a_plain_simulation()
    {
        var world = Chain with { Chance = 0.5, HasExposures = true, HasPredictions = true };
        var terms = new Terms(new(2000), new Dictionary<string, Cover> { ["b"] = new(500, 4000) });
        var book = world.Draw(5 * Rows, 1);
        var (a, b, c) = (book.Losses[0], book.Losses[1], book.Losses[2]);
        var total = Enumerable
            .Range(0, book.Rows)
            .Sum(row => Math.Max(a[row] + Math.Clamp(b[row] - 500, 0, 4000) + c[row] - 2000, 0));

        var check = Find(Run(world.Truth, book, terms), Payout, "");

        // The totals have standard errors of 0.9% and, capped, 0.7%.
        Near.Relative(total, check.Uncapped!.Actual, 1e-10);
        Near.Relative(total, check.Uncapped.Expected!.Value, 0.025);
        Near.Relative(check.Actual, check.Expected, 0.02);
    }

    [Fact]
    public void A_fit_to_as_many_claims_doubles_the_variance()
    {
        var fitted = new Backtest(Chain.Truth, Terms.None)
        {
            FittedClaims = new Dictionary<string, int>
            {
                ["a"] = 1200,
                ["b"] = 1200,
                ["c"] = 1200,
            },
        }.Run(Chain.Draw(Rows, 1), Work.Default);

        var interval = Find(fitted, ClaimRate, "a").Interval;
        Near.Absolute(2 * 1.96 * Math.Sqrt(2 * Rows * 0.06 * 0.94), interval[1] - interval[0], 2);
    }

    // Lomax laws of shapes 1.5 and 1.25 are 1.4 standard errors apart in a fit to 300 claims.
    [Theory]
    [InlineData(300, true)]
    [InlineData(300_000, false)]
    public void Predicted_sizes_allow_for_the_error_in_a_heavy_tail_s_mean(int claims, bool passes)
    {
        var world = Chain with { LomaxShape = 1.5, HasPredictions = true };
        var result = new Backtest((world with { LomaxShape = 1.25 }).Truth, Terms.None)
        {
            FittedClaims = world.Truth.Vine.Perils.ToDictionary(peril => peril, _ => claims),
        }.Run(world.Draw(Rows, 1), Work.Default);

        Assert.Equal(passes, result.Verdict == Verdict.Consistent);
    }

    [Fact]
    public void No_bit_depends_on_the_order_of_rows_or_columns_or_on_threads()
    {
        var world = Chain with { HasExposures = true, HasPredictions = true };
        var book = world.Draw(3000, 1);
        book.Losses[1].AsSpan(0, 500).Fill(double.NaN);
        var reversed = new LossBook(
            [.. book.Perils.Reverse()],
            [.. book.Losses.Reverse().Select(Reversed)],
            Reversed(book.Exposures!),
            [
                .. book.Predictions!.Select(peril => new Predictions(
                    Reversed(peril.ClaimProbabilities!),
                    Reversed(peril.MeanSeverities!)
                )),
            ]
        );
        var model = new VineModel(
            new(reversed.Perils, world.Truth.Vine.Edges),
            world.Truth.Marginals
        );

        Assert.Equal(
            JsonSerializer.Serialize(new Backtest(world.Truth, Terms.None).Run(book, new(1))),
            JsonSerializer.Serialize(new Backtest(model, Terms.None).Run(reversed, new(3)))
        );

        static double[] Reversed(IEnumerable<double> column) => [.. column.Reverse()];
    }

    [Fact]
    public void An_unobserved_cell_counts_for_nothing_and_the_rest_of_its_row_does()
    {
        var book = Chain.Draw(Rows, 1);
        book.Losses[0].AsSpan(0, Rows / 2).Fill(double.NaN);

        var result = Run(Chain.Truth, book);

        Near.Relative(600, Find(result, ClaimRate, "a").Expected, 1e-9);
        Near.Relative(1200, Find(result, ClaimRate, "b").Expected, 1e-9);
        Near.Relative(
            Rows / 2 * 0.01238072,
            Find(result, BacktestKind.JointClaims, "ab").Expected,
            0.02
        );
        Assert.Equal(Verdict.Consistent, result.Verdict);
    }

    [Fact]
    public void A_peril_that_stops_claiming_fails_its_rate_and_has_no_check_of_amounts()
    {
        var result = Run(Chain.Truth, (Chain with { RateOfC = 0 }).Draw(1000, 1));

        Assert.False(Find(result, ClaimRate, "c").Passed);
        Assert.DoesNotContain(result.Checks, check => check.Is(MeanSeverity, "c"));
        Assert.Equal(["no-claims"], result.Warnings.Select(warning => warning.Code));
    }

    [Fact]
    public void One_vast_claim_fails_nothing_and_is_warned_of()
    {
        var book = Chain.Draw(5000, 1);
        book.Losses[0][0] = 1e15;

        var result = Run(Chain.Truth, book);

        Assert.Equal(Verdict.Consistent, result.Verdict);
        Assert.Equal(["large-losses"], result.Warnings.Select(warning => warning.Code));
    }

    [Fact]
    public void An_infinite_mean_is_checked_with_its_cap()
    {
        var world = Chain with { LomaxShape = 0.9 };

        var result = Run(world.Truth, world.Draw(5000, 1));

        Assert.Equal(Verdict.Consistent, result.Verdict);
        Assert.Null(Find(result, MeanSeverity, "a").Uncapped!.Expected);
        Assert.Null(Find(result, Payout, "").Uncapped!.Expected);
    }

    [Theory]
    [InlineData(100, true)]
    [InlineData(90, false)]
    [InlineData(110, false)]
    public void A_fixed_benefit_passes_only_at_its_own_amount(double paid, bool passes)
    {
        var benefit = new Marginal(0.06, Distribution.Create("empirical", null, [100]));
        var book = Chain.Draw(2000, 1);
        var benefits = book.Losses.Select(peril =>
            Array.ConvertAll(peril, loss => loss > 0 ? paid : 0)
        );

        var result = Run(
            ModelOf(Chain.Truth.Vine, benefit, benefit, benefit),
            new(book.Perils, [.. benefits], null)
        );

        Assert.Equal(passes, result.Verdict == Verdict.Consistent);
    }

    [Fact]
    public void Compound_rows_that_all_differ_share_laws_without_moving_the_payout()
    {
        var fleet = Marginal.Compound(Frequency.Poisson(3), Severity("gamma", 2, 500));
        double[] exposures = [.. Enumerable.Range(1, 3000).Select(row => row / 1000.0)];
        var book = new LossBook(["a", "b"], [new double[3000], new double[3000]], exposures);

        // A limit that is never reached makes the whole expectation a simulated one.
        var result = Run(ModelOf(VineOf("ab"), fleet, fleet), book, new(new(0, 1e9)));

        var expected = Find(result, Payout, "").Uncapped!.Expected!.Value;
        Near.Relative(2 * exposures.Sum() * 3 * 1000, expected, 0.003);
    }

    private static BacktestResult Run(VineModel model, LossBook book, Terms? terms = null) =>
        new Backtest(model, terms ?? Terms.None).Run(book, Work.Default);

    private static BacktestCheck Find(BacktestResult result, BacktestKind kind, string perils) =>
        result.Checks.Single(check => check.Is(kind, perils));
}
