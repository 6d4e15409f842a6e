using CopulaService.Domain.Backtests;
using CopulaService.Tests;
using static CopulaService.Tests.BacktestStudies;

namespace CopulaService.Benchmarks;

/// <summary>How often a back-test fails a right model, and how often it catches a drift.</summary>
internal static class BacktestStudy
{
    private const int Books = 200;
    private const int Rows = 20_000;

    public static void Measure()
    {
        var plain = new ChainWorld();
        Power("imported", Imported(plain));
        Power("200 fits to 20,000 rows", Fitted(plain, Rows, Books));
        Power("20 fits to 200,000 rows", Fitted(plain, 10 * Rows, 20));
        FalseAlarms("zero-heavy, 50 fits to 2,000 rows", Fitted(plain, 2000, 50), plain, Rows);

        Study("zero-heavy", plain, 500);
        Study("continuous", plain with { Chance = 1 }, 2000);
        Study("heavy tail", plain with { LomaxShape = 1.5 }, Rows);
        Study("infinite mean", plain with { LomaxShape = 0.9 }, 5000);
        Study("exposures", plain with { HasExposures = true }, Rows);
        Study("predictions", plain with { HasExposures = true, HasPredictions = true }, 5000);
        Study(
            "heavy tail, predictions",
            plain with
            {
                LomaxShape = 1.5,
                HasPredictions = true,
            },
            5000
        );
        Study("terms and cover", new RecordedWorld(IsCompound: false), 3000);
        Study("counts, terms and cover", new RecordedWorld(IsCompound: true), 3000);
    }

    private static void Study(string name, PlantedWorld world, int rows)
    {
        FalseAlarms($"{name}, imported", Imported(world), world, rows);
        FalseAlarms($"{name}, 40 fits to {rows:N0} rows", Fitted(world, rows, 40), world, rows);
    }

    private static void FalseAlarms(string name, Backtest[] models, PlantedWorld world, int rows)
    {
        var drifted = Array.FindAll(Failures(models, world, rows, Books), failed =>
            failed is not []
        );
        var clearest = drifted
            .CountBy(failed => failed[0].Kind + (failed[0].Perils.Count == 2 ? " of a pair" : ""))
            .Select(kind => $"{kind.Value} {kind.Key}");
        Console.WriteLine(
            $"{name}: {drifted.Length} of {Books} right books of {rows:N0} rows drifted "
                + $"({string.Join(", ", clearest)})"
        );
    }

    private static void Power(string name, Backtest[] models)
    {
        var world = new ChainWorld();
        FalseAlarms($"zero-heavy, {name}", models, world, Rows);
        Drift("rho 0.4 to 0.6", world with { RhoOfAAndB = 0.6 }, BacktestKind.JointClaims, "ab");
        Drift("a rate up 25%", world with { RateOfC = 1.25 }, BacktestKind.ClaimRate, "c");
        Drift("a severity up 25%", world with { SizeOfA = 1.25 }, BacktestKind.MeanSeverity, "a");

        void Drift(string drift, ChainWorld drifted, BacktestKind kind, string perils)
        {
            var books = Failures(models, drifted, Rows, Books);
            Console.WriteLine(
                $"  {drift}: {books.Count(failed => failed is not [])} of {Books} drifted; its own "
                    + $"check failed in {books.Count(failed => failed.Any(IsOwn))}, and was the "
                    + $"clearest in {books.Count(failed => failed.Take(1).Any(IsOwn))}"
            );

            bool IsOwn(BacktestCheck check) => check.Is(kind, perils);
        }
    }
}
