using CopulaService.Tests;

namespace CopulaService.Benchmarks;

/// <summary>
/// How often each reported error is exceeded threefold, over many runs with exact answers.
/// </summary>
internal static class ErrorCoverage
{
    public static void Measure()
    {
        Report("quotes of independent gamma perils", 600, PricingStudies.IndependentGammas);
        Report("quotes of Gaussian chains", 400, PricingStudies.NormalChains);
        Report("quotes of two perils", 1000, PricingStudies.Pairs);
        Report("conditional expectations of two perils", 500, PricingStudies.PairMeans);
        Report("conditional expectations through a hub", 300, PricingStudies.ConditionalMeans);
        foreach (var scenarios in (int[])[1000, 10_000])
        {
            var book = $"{scenarios} scenarios of";
            Report($"{book} a strong pair", 500, ScenarioStudies.SkewedPair(scenarios, 2));
            Report($"{book} a weak pair", 500, ScenarioStudies.SkewedPair(scenarios, 0.05));
            Report($"{book} a Gaussian chain", 500, ScenarioStudies.NormalChain(scenarios));
        }

        (double, double)[] sums = [(-0.9, 0.5), (-0.9, 0.995), (-0.99, 0.9), (0.7, 0.995)];
        foreach (var (rho, level) in sums)
        {
            Report(
                $"a sum reordered to a correlation of {rho}, at level {level}",
                500,
                ScenarioStudies.ReorderedSum(10_000, rho, level)
            );
        }
    }

    private static void Report(string study, int runs, Func<int, IEnumerable<Trial>> trials)
    {
        Console.WriteLine(study);
        foreach (var coverage in Coverage.Of(runs, trials))
        {
            Console.WriteLine($"  {coverage}");
        }
    }
}
