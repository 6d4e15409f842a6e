using CopulaService.Domain.Backtests;
using static CopulaService.Tests.BacktestStudies;

namespace CopulaService.Domain.Tests.Backtests;

/// <summary>The benchmark <c>backtests</c>, on fewer books.</summary>
public sealed class DriftTests
{
    private const int Rows = 20_000;

    private static readonly ChainWorld Chain = new();
    private static readonly Backtest[] Fits = Fitted(Chain, Rows, fits: 2);

    [Fact]
    public void A_right_model_seldom_drifts()
    {
        var rated = Chain with { LomaxShape = 1.5, HasExposures = true, HasPredictions = true };
        PlantedWorld[] worlds =
        [
            Chain with
            {
                Chance = 1,
            },
            rated,
            new RecordedWorld(IsCompound: false),
            new RecordedWorld(IsCompound: true),
        ];
        BacktestCheck[][] books =
        [
            .. worlds.SelectMany(world => Failures(Imported(world), world, 2000, books: 8)),
            .. Failures(Fitted(Chain, 2000, fits: 6), Chain, Rows, books: 18),
        ];

        Assert.InRange(books.Count(failed => failed is not []), 0, 0.08 * books.Length);
    }

    [Fact]
    public void A_rho_that_rises_fails_its_pair_first() =>
        AssertClearest(Chain with { RhoOfAAndB = 0.6 }, BacktestKind.JointClaims, "ab");

    [Fact]
    public void A_claim_rate_that_rises_fails_its_peril_first() =>
        AssertClearest(Chain with { RateOfC = 1.25 }, BacktestKind.ClaimRate, "c");

    [Fact]
    public void A_severity_that_rises_fails_its_peril_first() =>
        AssertClearest(Chain with { SizeOfA = 1.5 }, BacktestKind.MeanSeverity, "a");

    [Fact]
    public void Where_every_row_claims_a_rho_that_rises_fails_its_pair_s_tail()
    {
        var world = Chain with { Chance = 1 };
        var failed = Failures(Imported(world), world with { RhoOfAAndB = 0.6 }, Rows, books: 1)[0];
        Assert.True(failed[0].Is(BacktestKind.Tail, "ab"));
    }

    private static void AssertClearest(ChainWorld drifted, BacktestKind kind, string perils) =>
        Assert.InRange(
            Failures(Fits, drifted, Rows, books: 10)
                .Count(failed => failed is [var clearest, ..] && clearest.Is(kind, perils)),
            9,
            10
        );
}
