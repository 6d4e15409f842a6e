using CopulaService.Domain.Copulas;
using CopulaService.Domain.Copulas.Joint;
using CopulaService.Domain.Distributions;
using CopulaService.Domain.Fitting;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Portfolios;
using CopulaService.Domain.Portfolios.Shocked;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Shocks;
using CopulaService.Domain.Statistics;
using CopulaService.Domain.Uncertainty;
using MathNet.Numerics.Integration;
using MathNet.Numerics.Random;
using MathNet.Numerics.Statistics;
using Exact = MathNet.Numerics.Distributions;

namespace CopulaService.Domain.Tests.Portfolios;

public class ShockedBookTests
{
    // A claim is gamma(2, 500), with mean 1,000 and second moment 1.5e6.
    private const double MeanClaim = 1000;
    private const double SecondMoment = 1.5e6;

    private static readonly Distribution Claim = Severity("gamma", 2, 500);

    [Fact]
    public void One_gamma_shock_gives_a_large_book_the_bad_years_of_the_reference()
    {
        var marginal = new Marginal(0.02, Severity("lognormal", 7, 1.2));
        var model = ModelOf(VineOf("ab"), marginal, marginal);
        var totals = Simulation(
                model,
                Alike(model, 20_000),
                Both(new(Gamma(0.15)), isCommon: true),
                12_000
            )
            .Totals(1, Work.Default);

        // The reference is rounded to 0.01.
        var mean = 20_000 * 2 * 0.02 * Math.Exp(7 + 0.72);
        foreach (
            var (at, ratio) in LossSummary
                .Of(totals, [0.9, 0.995, 0.999])
                .Levels.Zip([1.22, 1.47, 1.58])
        )
        {
            Assert.InRange(
                ratio,
                at.VarInterval[0] / mean - 0.005,
                at.VarInterval[1] / mean + 0.005
            );
        }
    }

    [Fact]
    public void With_regions_the_variance_has_its_closed_form()
    {
        const double Chance = 0.24,
            Cv = 0.3,
            RegionalCv = 0.5;
        int[] sizes = [10, 30, 60];
        var model = ModelOf(VineOf("ab"), new(Chance, Claim), new(0, Claim));
        var shocks = Both(new(Gamma(Cv, RegionalCv))) with { Regions = RegionsOf(sizes) };

        var totals = Simulation(
                model,
                Rows(model, [.. Enumerable.Repeat(1.0, 100)]),
                shocks,
                60_000
            )
            .Run(Work.Default)
            .Totals(0);

        // Given the national draw n, a region's policy is claim-free with the chance L(n·t).
        var rate = MathNet.Numerics.RootFinding.Brent.FindRoot(
            t => National(n => Laplace(n * t)) - (1 - Chance),
            0.1,
            1
        );
        var free = (1 - Chance) * (1 - Chance);
        var (sameRegion, otherRegion) = (
            National(n => Laplace(2 * n * rate)) - free,
            National(n => Math.Pow(Laplace(n * rate), 2)) - free
        );
        var pairs = sizes.Sum(size => size * size);
        var variance =
            100 * (Chance * SecondMoment - Math.Pow(Chance * MeanClaim, 2))
            + MeanClaim
                * MeanClaim
                * ((pairs - 100) * sameRegion + (100 * 100 - pairs) * otherRegion);
        AssertMoments(100 * Chance * MeanClaim, variance, totals);

        static double Laplace(double t) =>
            Math.Pow(1 + t * RegionalCv * RegionalCv, -1 / (RegionalCv * RegionalCv));

        static double National(Func<double, double> f) =>
            GaussLegendreRule.Integrate(
                n => Exact.Gamma.PDF(1 / (Cv * Cv), 1 / (Cv * Cv), n) * f(n),
                0,
                6,
                128
            );
    }

    [Theory]
    [InlineData(0.05)]
    [InlineData(3)]
    public void Compound_perils_under_joined_and_severity_shocks_have_closed_forms_and_so_has_their_comparison(
        double count
    )
    {
        const double Cv = 0.4,
            Rho = 0.7,
            SeverityCv = 0.2;
        var marginal = Marginal.Compound(Frequency.Poisson(count), Claim);
        var model = ModelOf(VineOf("ab"), marginal, marginal);
        var each = new PerilShocks(new(ShockFamily.Lognormal, Cv), Gamma(SeverityCv));
        var copula = AnyCopula.Of(
            CopulaCatalogue.Find("gaussian", "family"),
            new Dictionary<string, double> { ["rho"] = Rho },
            2
        );
        var policies = (int)(15 / count);

        var table = Simulation(model, Alike(model, policies), Both(each, copula), 30_000)
            .Run(Work.Default);

        var (mean, spread) = (15 * MeanClaim, 1 + SeverityCv * SeverityCv);
        var alone = 15 * SecondMoment * spread + mean * mean * ((1 + Cv * Cv) * spread - 1);
        var covariance = mean * mean * (Math.Pow(1 + Cv * Cv, Rho) - 1);
        AssertMoments(2 * mean, 2 * alone + 2 * covariance, table.Totals(0));
        AssertMoments(2 * mean, 2 * alone, table.Totals(1));
    }

    [Fact]
    public void Terms_on_each_claim_apply_after_both_shocks()
    {
        var model = ModelOf(
            VineOf("ab"),
            Marginal.Compound(Frequency.NegativeBinomial(0.8, 0.5), Claim),
            new(0, Claim)
        );
        var terms = new Terms(new Cover(300))
        {
            PerClaim = new Dictionary<string, Cover> { ["a"] = new(800, 1000) },
        };
        double[] exposures = [0.3, 1, 2.5, 4];

        var totals = Simulation(
                model,
                Rows(model, exposures, terms),
                Both(new(Gamma(0.5), Gamma(0.3))),
                60_000
            )
            .Totals(1, Work.Default);

        var random = new MersenneTwister(1);
        double[] byClaim =
        [
            .. Enumerable.Range(0, 200_000).Select(_ => Year(Draw(0.5), Draw(0.3))),
        ];
        AssertMoments(byClaim.Mean(), byClaim.Variance(), totals, errors: 4);

        double Draw(double cv) => Exact.Gamma.Sample(random, 1 / (cv * cv), 1 / (cv * cv));

        double Year(double frequency, double severity) =>
            exposures.Sum(exposure =>
            {
                var claims = Exact.Poisson.Sample(
                    random,
                    0.8 * exposure * frequency * Draw(Math.Sqrt(0.5))
                );
                var paid = Enumerable
                    .Range(0, claims)
                    .Sum(_ =>
                        Math.Clamp(
                            severity * Exact.Gamma.Sample(random, 2, 1 / 500.0) - 800,
                            0,
                            1000
                        )
                    );
                return Math.Max(paid - 300, 0);
            });
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.45)]
    public void Shocks_of_no_size_give_the_law_of_no_shocks(double chance)
    {
        var model = Linked(chance);
        var book = Rows(model, [0.5, 1, 1.5], new(new Cover(1500)));

        var calm = Simulation(model, book, null, 400_000).Totals(1, Work.Default);
        var totals = Simulation(model, book, Both(new(Gamma(0), Gamma(0)), isCommon: true), 100_000)
            .Totals(2, Work.Default);

        AssertMoments(calm.Mean(), calm.Variance(), totals, errors: 4);
    }

    [Theory]
    [InlineData(0.01, 2, false)]
    [InlineData(0.5, 1, true)]
    [InlineData(1, 0.5, false)]
    public void No_shock_moves_the_mean(double chance, double cv, bool isLognormal)
    {
        var (model, family) = (
            Linked(chance),
            isLognormal ? ShockFamily.Lognormal : ShockFamily.Gamma
        );
        double[] exposures = [.. Enumerable.Range(1, 20).Select(policy => policy / 10.0)];
        var shocks = Both(new(new(family, cv, 0.5), new(family, 0.2, 0.1)), isCommon: true) with
        {
            Regions = RegionsOf(5, 15),
        };

        var table = Simulation(model, Rows(model, exposures), shocks, 40_000).Run(Work.Default);

        var mean = 2 * MeanClaim * exposures.Sum(exposure => 1 - Math.Pow(1 - chance, exposure));
        Assert.All([0, 1], total =>
            Near.Absolute(
                mean,
                table.Totals(total).Mean(),
                3.5 * Estimate.OfReplicates(table.Totals(total)).StandardError
            )
        );
    }

    [Fact]
    public void Attribution_parts_the_shocks_from_the_vine_and_changes_no_other_figure()
    {
        var (model, shocks) = (Linked(0.1), Both(new(Gamma(0.3)), isCommon: true));
        var book = Alike(model, 300);
        var simulation = new AggregateSimulation(
            model.Vine,
            book,
            10_000,
            0,
            attribution: true,
            seed: 1,
            shards: 3,
            shocks
        );

        var table = simulation.EmptyTable();
        Array.ForEach([2, 0, 1], shard =>
            simulation.Place(shard, simulation.RunShard(shard, new(1)), table)
        );
        var result = new AggregateReport(simulation, [0.99], []).Of(table);

        Assert.Equal(
            Simulation(model, book, shocks, 10_000).Run(new(3)).Totals(0),
            table.Totals(0)
        );
        Assert.Equal(simulation.Totals(1, Work.Default), table.Totals(0));
        var (total, parts) = (result.Vine.Levels[0].Var, result.Attribution![0]);
        var apart = ModelOf(VineOf("ab"), model.Marginals["a"], model.Marginals["b"]);
        Near.Absolute(
            total - VarOf(model, null),
            parts.Shocks!.VarUplift,
            3 * parts.Shocks.StandardError
        );
        Near.Absolute(
            total - VarOf(apart, shocks),
            parts.Vine!.VarUplift,
            3 * parts.Shocks.StandardError
        );
        Assert.True(parts.Shocks.VarUplift > 3 * parts.Vine.VarUplift && parts.Vine.VarUplift > 0);
        Near.Relative(result.Vine.Levels[0].Tvar, result.Allocation.Sum(peril => peril.Tvar), 1e-9);

        double VarOf(VineModel other, BookShocks? of) =>
            LossSummary
                .Of(Simulation(other, book, of, 20_000).Totals(2, Work.Default), [0.99])
                .Levels[0]
                .Var;
    }

    [Fact]
    public void Replicates_share_their_shocks_too()
    {
        VineModel[] models = [Linked(0.1), Linked(0.098), Linked(0.102)];
        var simulation = Simulation(
            models[0],
            Alike(models[0], 300),
            Both(new(Gamma(0.5)), isCommon: true),
            100_000
        );
        var replicates = new AggregateReplicates(
            simulation,
            models,
            model => Alike(model, 300),
            [0.9],
            0.9
        );

        double[] means =
        [
            .. replicates
                .Run(0, 3, Work.Default)
                .Chunk(replicates.Figures)
                .Select(figures => figures[0]),
        ];

        // Independent runs would each be out by 1.6%.
        Near.Absolute(0.98, means[1] / means[0], 0.003);
        Near.Absolute(1.02, means[2] / means[0], 0.003);
    }

    private static Shock Gamma(double cv, double regionalCv = 0) =>
        new(ShockFamily.Gamma, cv, regionalCv);

    private static BookShocks Both(
        PerilShocks each,
        AnyCopula? copula = null,
        bool isCommon = false
    ) =>
        new(
            new(
                new Dictionary<string, PerilShocks> { ["a"] = each, ["b"] = each },
                copula,
                isCommon
            )
        );

    private static VineModel Linked(double chance) =>
        ModelOf(
            VineOf("ab", Edge("ab", Copula("gumbel", 2))),
            new(chance, Claim),
            new(chance, Claim)
        );

    private static Book Alike(VineModel model, int policies) =>
        new(model, policies, Terms.None, null);

    private static Book Rows(VineModel model, double[] exposures, Terms? terms = null) =>
        new(
            model,
            exposures.Length,
            terms ?? Terms.None,
            null,
            exposures,
            [new Predictions(), new()]
        );

    // The regions' policies are shuffled, as they are in a real table.
    private static Codes RegionsOf(params int[] sizes)
    {
        int[] regions = [.. sizes.SelectMany((size, region) => Enumerable.Repeat(region, size))];
        new RandomStream(1).Shuffle(regions);
        return new(regions, sizes.Length);
    }

    private static AggregateSimulation Simulation(
        VineModel model,
        Book book,
        BookShocks? shocks,
        int scenarios
    ) => new(model.Vine, book, scenarios, 0, attribution: false, seed: 1, shocks: shocks);

    private static void AssertMoments(
        double mean,
        double variance,
        double[] totals,
        double errors = 3.5
    )
    {
        var (first, second) = (
            Estimate.OfReplicates(totals),
            Estimate.OfReplicates(
                Array.ConvertAll(totals, total => (total - mean) * (total - mean))
            )
        );
        Near.Absolute(mean, first.Value, errors * first.StandardError, "mean");
        Near.Absolute(variance, second.Value, errors * second.StandardError, "variance");
    }
}
