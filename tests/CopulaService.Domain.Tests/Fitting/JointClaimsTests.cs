using CopulaService.Domain.Copulas;
using CopulaService.Domain.Fitting;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Tests.Fitting;

public sealed class JointClaimsTests
{
    private const double Theta = 1.5;

    // Not in order of name, so that a position mistaken for an index shows.
    private static readonly Vine Vine = new(
        ["z", "a", "m"],
        [
            new(
                "z",
                "a",
                [],
                new PairCopula("gumbel", new Dictionary<string, double> { ["theta"] = Theta })
            ),
        ]
    );

    [Fact]
    public void Rates_are_weighted_by_exposure_and_match_the_copula()
    {
        var claims = JointClaims
            .Of(
                Vine,
                ObservedBook.Weighted(
                    [
                        [5, 0, 0, 0],
                        [7, 9, 0, 0],
                        [0, 0, 1, 0],
                    ],
                    [1, 2, 3, 14]
                ),
                Work.Default
            )
            .Summary;

        var (linked, apart) = (claims.Rates[0], claims.Rates[1]);
        Assert.Equal(("z", "a", 1), (linked.First, linked.Second, linked.Rows));
        Near.Relative(0.05, linked.Observed, 1e-12);
        Near.Relative(0.05 * 0.15, linked.Independent, 1e-12);
        Near.Relative(BothClaim(0.05, 0.15), linked.Modelled, 0.005);
        Near.Relative(0.05 * 0.15, apart.Modelled, 1e-12);
        Assert.Equal([0.5, 0.25], Assert.Single(Assert.Single(claims.Scatters).Observed));
    }

    [Fact]
    public void With_predictions_each_row_has_its_own_chances()
    {
        var random = new RandomStream(1);
        var hazards = Column(_ => Math.Exp(-4 * random.NextUniform()));
        var exposures = Column(row => row % 2 == 0 ? 1 : 0.3);
        double[][] predicted =
        [
            Column(row => 0.3 * hazards[row]),
            Column(row => 0.1 * hazards[row]),
            Column(_ => 0.02),
        ];
        var rated = Array.ConvertAll(predicted, chances => new RatedLosses(
            Column(row => row % 7),
            exposures,
            new(chances)
        ));

        var rate = JointClaims.Of(Vine, ObservedBook.Rated(rated), Work.Default).Summary.Rates[0];

        Near.Relative(
            Column(row => BothClaim(Chance(0, row), Chance(1, row))).Average(),
            rate.Modelled,
            0.02
        );
        Near.Relative(
            Column(row => Chance(0, row) * Chance(1, row)).Average(),
            rate.Independent,
            1e-9
        );

        double Chance(int peril, int row) =>
            1 - Math.Pow(1 - predicted[peril][row], exposures[row]);
    }

    [Fact]
    public void Tied_columns_show_no_dependence_in_their_ranks()
    {
        var (random, tied) = (new RandomStream(0), Column(_ => 1));

        Assert.InRange(
            RankShares.Of(tied, random).Zip(RankShares.Of(tied, random), (u, v) => u * v).Average(),
            0.245,
            0.255
        );
    }

    [Fact]
    public void An_exceedance_curve_leaves_one_scenario_in_each_period_above_it()
    {
        var curve = new Exceedance(Column(row => 5000 - row));

        Assert.Equal((4975, (500, 4990)), (curve.At(200), curve.Curve().Last()));
    }

    private static double[] Column(Func<int, double> value) =>
        [.. Enumerable.Range(0, 5000).Select(value)];

    private static double BothClaim(double p, double q) =>
        p
        + q
        - 1
        + Math.Exp(
            -Math.Pow(
                Math.Pow(-Math.Log(1 - p), Theta) + Math.Pow(-Math.Log(1 - q), Theta),
                1 / Theta
            )
        );
}
