using CopulaService.Domain.Backtests;
using CopulaService.Domain.Fitting;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Statistics;
using CopulaService.Domain.Vines;

namespace CopulaService.Tests;

/// <summary>Back-tests of right models on many planted books, with or without a drift.</summary>
internal static class BacktestStudies
{
    // New books take the seeds from 1, so the fits' own books start far from them.
    private const int FirstSeedOfFits = 1_000_000;

    private static readonly Terms Terms = new(new(500, 100_000));

    public static Backtest[] Imported(PlantedWorld world) => [new(world.Truth, Terms)];

    /// <summary>Fits with the default settings, each to a book of its own.</summary>
    public static Backtest[] Fitted(PlantedWorld world, int rows, int fits) =>
        Work.Default.Select([.. Enumerable.Range(FirstSeedOfFits, fits)], seed =>
        {
            var settings = new VineFitSettings(new(null, null), null, Criterion.Bic, null);
            var fitted = world.Draw(rows, seed).Fit(settings, new(Threads: 1));
            return new Backtest(fitted.Model, Terms)
            {
                FittedClaims = fitted.Marginals.ToDictionary(
                    peril => peril.Key,
                    peril => peril.Value.Claims
                ),
            };
        });

    /// <summary>
    /// Each new book's failed checks, with the least likely first. The models take the books in
    /// turn.
    /// </summary>
    public static BacktestCheck[][] Failures(
        Backtest[] models,
        PlantedWorld world,
        int rows,
        int books
    ) =>
        Work.Default.Select([.. Enumerable.Range(1, books)], BacktestCheck[] (seed) =>
            [
                .. models[seed % models.Length]
                    .Run(world.Draw(rows, seed), new(Threads: 1))
                    .Checks.Where(check => !check.Passed)
                    .OrderBy(check => check.PValue),
            ]
        );

    /// <summary>
    /// Whether the check is of this kind, and names exactly these one-letter perils.
    /// </summary>
    public static bool Is(this BacktestCheck check, BacktestKind kind, string perils) =>
        check.Kind == kind && string.Concat(check.Perils) == perils;
}
