using CopulaService.Domain.Fitting;
using CopulaService.Domain.Models.Documents;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Portfolios;
using CopulaService.Domain.Portfolios.Shocked;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Shocks;
using CopulaService.Domain.Statistics;

namespace CopulaService.Benchmarks;

/// <summary>What shocks add to the time of 10,000 policies by 10,000 scenarios.</summary>
internal static class ShockBenchmarks
{
    private const int Policies = 10_000;
    private const int Regions = 8;
    private const int Rounds = 3;

    public static void Time()
    {
        var (model, terms) = (Home.Model, new Terms(new Cover(250, 100_000)));
        var copula = new CopulaSpec(
            "gaussian",
            Parameters: ParameterValues.Of(new Dictionary<string, double> { ["rho"] = 0.4 })
        );
        var shock = new PerilShocks(
            new(ShockFamily.Gamma, 0.3, 0.4),
            new(ShockFamily.Lognormal, 0.05)
        );
        var shocks = new ShocksSpec(
            model.Vine.Perils.ToDictionary(peril => peril, _ => shock),
            copula
        ).ToModel();
        Compare("like policies", new(model, Policies, terms, null), new(shocks));

        double[] exposures =
        [
            .. Enumerable.Range(0, Policies).Select(policy => 0.5 + (double)policy / Policies),
        ];
        var regions = new Codes(
            [.. Enumerable.Range(0, Policies).Select(policy => policy % Regions)],
            Regions
        );
        Predictions[] none = [.. model.Vine.Perils.Select(_ => new Predictions())];
        Compare(
            $"policies of their own exposures in {Regions} regions",
            new(model, Policies, terms, null, exposures, none),
            new(shocks, regions)
        );
    }

    // The two alternate, so that a change in the machine's speed falls on both.
    private static void Compare(string name, Book book, BookShocks shocks)
    {
        Run(null, 100);
        Run(shocks, 100);
        var rounds = Enumerable
            .Range(0, Rounds)
            .Select(_ => (Calm: Run(null, 10_000), Shocked: Run(shocks, 10_000)))
            .ToList();
        var (calm, shocked) = (rounds.Min(round => round.Calm), rounds.Min(round => round.Shocked));
        Timing.Report(
            $"{name}, under shocks",
            shocked,
            $"{shocked / calm - 1:+0%;-0%} on {calm:G3} s with none"
        );

        double Run(BookShocks? of, int scenarios) =>
            Timing.Once(() =>
                new AggregateSimulation(
                    Home.Model.Vine,
                    book,
                    scenarios,
                    0,
                    false,
                    1,
                    shocks: of
                ).Run(Work.Default)
            );
    }
}
