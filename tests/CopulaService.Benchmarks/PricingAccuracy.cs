using CopulaService.Domain.Pricing;
using CopulaService.Domain.Vines;
using CopulaService.Tests;

namespace CopulaService.Benchmarks;

/// <summary>
/// Quotes and conditional means of random models against brute force, in units of the two standard
/// errors combined.
/// </summary>
internal static class PricingAccuracy
{
    private const int Cases = 100;
    private const int Draws = 250_000;

    public static void Measure()
    {
        List<Comparison> quotes = [],
            means = [];
        for (var seed = 101; seed < 101 + Cases; seed++)
        {
            var example = new PricingCase(seed);
            var pricer = new Pricer(example.Model);
            var quote = pricer.Quote(example.Terms);
            var dependent = example.Gap(example.Model, Draws);
            var independent = example.Gap(
                new(new Vine(example.Model.Vine.Perils, []), example.Model.Marginals),
                Draws
            );
            var factor =
                (dependent with { Value = quote.AdditivePayout + dependent.Value })
                / (independent with { Value = quote.AdditivePayout + independent.Value });

            // Brute force cannot judge a gap that it never saw, or a mean that rests on a handful
            // of claims.
            if (quote.LoadingFactor is { } loading && dependent.StandardError > 0)
            {
                quotes.Add(
                    new(
                        seed,
                        loading,
                        quote.StandardError!.Value,
                        factor.Value,
                        factor.StandardError
                    )
                );
            }

            if (example.ConditionalMean(8 * Draws) is (var mean, >= 1000))
            {
                var answer = pricer.Expect(example.Target, example.Given);
                means.Add(
                    new(
                        seed,
                        answer.ConditionalMean,
                        answer.StandardError!.Value * answer.UnconditionalMean,
                        mean.Value,
                        mean.StandardError
                    )
                );
            }
        }

        Report("quotes", quotes);
        Report("conditional means", means);
    }

    private static void Report(string what, List<Comparison> cases)
    {
        double[] errors = [.. cases.Select(c => 100 * c.Error / c.Value)];
        Console.WriteLine(
            $"{what}: {cases.Count(c => c.Deviations <= 3)} of {cases.Count} within 3 standard "
                + "errors, "
                + $"the worst {cases.Max(c => c.Deviations):F1}; "
                + $"reported error: median {Timing.Percentile(errors, 0.5):G2}%, 95th percentile "
                + $"{Timing.Percentile(errors, 0.95):G2}%; "
                + "brute force's own: median "
                + $"{Timing.Percentile([.. cases.Select(c => 100 * c.BruteError / c.Value)], 0.5):G2}%"
        );
        cases.FindAll(c => !(c.Deviations <= 3)).ForEach(c => Console.WriteLine($"  {c}"));
    }

    private sealed record Comparison(
        int Seed,
        double Value,
        double Error,
        double Brute,
        double BruteError
    )
    {
        public double Deviations =>
            Math.Abs(Value - Brute) / (double.Hypot(Error, BruteError) + 1e-12 * Value);
    }
}
