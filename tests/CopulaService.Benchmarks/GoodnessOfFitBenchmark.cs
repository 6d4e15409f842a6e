using CopulaService.Domain.Copulas.Fitting;
using CopulaService.Domain.Fitting;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Pricing;
using CopulaService.Tests;

namespace CopulaService.Benchmarks;

internal static class GoodnessOfFitBenchmark
{
    private const string File = "danish-material-profits.csv";

    public static void Time()
    {
        var path = Path.Combine(Environment.GetEnvironmentVariable("COPULA_TEST_DATA") ?? "", File);
        if (!Path.Exists(path))
        {
            Console.WriteLine($"Skipped. Set COPULA_TEST_DATA to the folder that holds {File}.");
            return;
        }

        var rows = CsvRow.ReadAll(path);
        var fires = new PairLosses(
            ["material", "profits"],
            [.. rows.Select(row => row["material"])],
            [.. rows.Select(row => row["profits"])],
            Population.All
        );
        foreach (
            var (method, ties) in new[]
            {
                (FitMethod.Tau, TieRule.Max),
                (FitMethod.Tau, TieRule.MidEvaluation),
                (FitMethod.Likelihood, TieRule.Max),
            }
        )
        {
            var settings = new ComparisonSettings(
                new(["power-divergence"], [0]),
                method,
                1000,
                ties
            );
            double? pValue = null;
            var seconds = Timing.Median(3, _ =>
                pValue = fires.Compare(settings, Work.Default).Selected.PValue
            );
            Timing.Report(
                $"1,000 power-divergence replicates of {rows.Count} rows: {method}, {ties}",
                seconds,
                $"p = {pValue:F3}"
            );
        }
    }
}
