using System.Text.Json.Nodes;
using CopulaService.Tests;

namespace CopulaService.Benchmarks;

/// <summary>
/// Draws books from known laws, fits each with <c>auto</c> through HTTP, and compares its factors
/// with the law's own.
/// </summary>
internal static class FrequencySeverityRoundTrip
{
    private const double Tolerance = 0.015;

    // Each has about 55,000 policies that claim, which leaves a sampling error near 0.4%.
    private static readonly Book Low = new("low", [0.1, 0.2, 0.3], 300_000, PricedAt: [0.2]);
    private static readonly Book High = new("high", [2, 2.5, 3], 66_000, PricedAt: [2.5]);
    private static readonly Book Mixed = new("mixed", [0.2, 1, 2.5], 100_000, PricedAt: [0.2, 2.5]);

    private static readonly (string Method, double Parameter)[] Dependences =
    [
        ("sarmanov", -5),
        ("sarmanov", 4),
        ("gaussian", -0.4),
        ("gaussian", 0.3),
        ("exponential", -0.2),
        ("exponential", 0.08),
    ];

    public static async Task MeasureAsync()
    {
        await RunAsync(
            "the three laws",
            from dependence in Dependences
            from alpha in (double[])[0, 0.7]
            from severity in (string[])["gamma", "lognormal"]
            from book in (Book[])[Low, High, Mixed]
            select new Case(
                new(dependence.Method, dependence.Parameter, alpha, severity),
                severity,
                book
            )
        );
        await RunAsync(
            "the other methods",
            [
                new(new("fgm", -0.7, 0, "gamma"), "gamma", Mixed),
                new(new("fgm", 0.6, 0.7, "lognormal"), "lognormal", Mixed),
                new(new("conditional", -0.2, 0, "gamma"), "gamma", Mixed),
                new(new("conditional", 0.08, 0.7, "lognormal"), "lognormal", Mixed),
            ]
        );

        // Real claims have neither shape, and these are the books on which BIC alone goes wrong.
        var large = Mixed with { Policies = 300_000 };
        await RunAsync(
            "a severity of the wrong shape",
            [
                new(new("exponential", -0.05, 0, "lognormal-claims", 3), "gamma", large),
                new(new("exponential", -0.05, 0, "gamma", 2), "lognormal", large),
                new(new("sarmanov", -2.5, 0, "lognormal", 3), "gamma", large),
                new(new("gaussian", -0.3, 0, "lognormal", 3), "gamma", large),
            ]
        );
    }

    private static async Task RunAsync(string title, IEnumerable<Case> cases)
    {
        Console.WriteLine($"-- {title}");
        using var service = await RunningService.StartAsync(withHome: false);
        List<double> errors = [];
        foreach (var (seed, planted) in cases.Index())
        {
            errors.AddRange(await ErrorsAsync(service, planted, seed));
        }

        Console.WriteLine(
            $"{errors.Count(error => Math.Abs(error) <= Tolerance)} of {errors.Count} factors are "
                + $"within {Tolerance:P1}; mean error {errors.Average():P2}, "
                + $"worst {errors.MaxBy(Math.Abs):P2}"
        );
    }

    private static async Task<List<double>> ErrorsAsync(
        RunningService service,
        Case planted,
        int seed
    )
    {
        var (law, fittedAs, book) = planted;
        var datasetId = await service.UploadAsync(
            PlantedClaimsFile.Csv(law, book.ExpectedCounts, book.Policies, seed)
        );
        var fit = JsonNode.Parse(
            await service.PostAsync(
                "/v1/fits/frequency-severity",
                PlantedClaimsFile.FitRequest("planted", datasetId, law, fittedAs)
            )
        )!["fit"]!;
        var items = JsonNode.Parse(
            await service.PostAsync(
                "/v1/models/planted/versions/latest/corrections",
                PlantedClaimsFile.CorrectionsRequest(book.PricedAt)
            )
        )!["items"]!;
        var lowestBic = fit["comparison"]!
            .AsArray()
            .Skip(1)
            .MinBy(row => (double?)row!["bic"] ?? double.PositiveInfinity)!;
        List<double> errors = [];
        foreach (var (i, mean) in book.PricedAt.Index())
        {
            var (factor, truth) = ((double)items[i]!["factor"]!, new PlantedRisk(law, mean).Factor);
            errors.Add(factor / truth - 1);
            Console.WriteLine(
                $"{law.Method} {law.Parameter}, α {law.Alpha}, {law.Severity} as {fittedAs}, "
                    + $"{book.Name} book, at {mean}: {fit["method"]} (lowest BIC {lowestBic["method"]}) "
                    + $"gives {factor:F4} for {truth:F4}, {errors[^1]:P2}"
                    + (Math.Abs(errors[^1]) > Tolerance ? " MISS" : "")
            );
        }

        return errors;
    }

    private sealed record Book(
        string Name,
        double[] ExpectedCounts,
        int Policies,
        double[] PricedAt
    );

    private sealed record Case(PlantedLaw Law, string FittedAs, Book Book);
}
