using System.Text.Json.Nodes;
using CopulaService.Domain.Models.Documents;
using CopulaService.Tests;

namespace CopulaService.Benchmarks;

/// <summary>
/// Draws books from known vines, fits each with the defaults through HTTP, and compares its prices
/// with the truth.
/// </summary>
internal static class VineRoundTrips
{
    private const int Books = 5;
    private const int RandomVines = 20;
    private const int RandomRows = 50_000;

    private static readonly double[] Levels = [0.95, 0.995];

    public static async Task PlantedAsync()
    {
        foreach (var planted in JsonNode.Parse(ReferenceFiles.Text("planted.json"))!.AsArray())
        {
            using var service = await RunningService.StartAsync(withHome: false);
            var (trip, truth) = (TripOn(service), planted!["document"]!.ToJsonString());
            var model = ModelDocument.Parse(truth).ToVineModel();
            var (ratios, higher, dependent) = (new List<(string Price, double Ratio)>(), 0, 0);
            for (var seed = 1; seed <= Books; seed++)
            {
                var fitted = await trip.FitAsync(
                    PlantedBook.Draw(model, (int)planted["rows"]!, seed)
                );
                var version = await trip.ImportAsync(truth, fitted);
                foreach (var price in planted["prices"]!.AsArray())
                {
                    var answer = await service.PostAsync(
                        $"{version}/{price!["route"]}",
                        price["request"]!.ToJsonString()
                    );
                    ratios.AddRange(RatiosOf(price, JsonNode.Parse(answer)!));
                }

                var edges = VineRoundTrip.HigherEdges(fitted);
                (higher, dependent) = (higher + edges.All, dependent + edges.Dependent);
                ReportWarnings(fitted);
            }

            Console.WriteLine(
                $"{planted["name"]}: {dependent} of {higher} higher edges are dependent"
            );
            foreach (var price in ratios.GroupBy(ratio => ratio.Price, ratio => ratio.Ratio))
            {
                Console.WriteLine(
                    $"  {price.Key}: {price.Average():F3}, from {price.Min():F3} to "
                        + $"{price.Max():F3}"
                );
            }
        }
    }

    public static async Task HomeAsync()
    {
        using var service = await RunningService.StartAsync(withHome: false);
        var (trip, ratios) = (TripOn(service), new List<double[]>());
        for (var seed = 1; seed <= Books; seed++)
        {
            var book = PlantedBook.Draw(Home.Model, 500_000, seed);
            var fitted = await trip.FitAsync(book);
            ratios.Add(await trip.RatiosAsync(book, Home.Document, fitted, Levels));
            ReportWarnings(fitted);
        }

        ReportBias("uk-home", ratios);
    }

    public static async Task RandomAsync()
    {
        foreach (var isRated in (bool[])[false, true])
        {
            using var service = await RunningService.StartAsync(withHome: false);
            var (trip, ratios) = (TripOn(service), new List<double[]>());
            for (var seed = 1; seed <= RandomVines; seed++)
            {
                var model = PlantedBook.RandomModel(seed, 3 + seed % 6);
                var book = isRated
                    ? PlantedBook.DrawRated(model, RandomRows, seed)
                    : PlantedBook.Draw(model, RandomRows, seed);
                var fitted = await trip.FitAsync(book);
                ratios.Add(
                    await trip.RatiosAsync(book, VineDocument.Of(model).ToJson(), fitted, Levels)
                );
                Console.WriteLine(
                    $"  vine {seed}, {model.Vine.Count} perils: {ratios[^1][0]:F3}, "
                        + $"{ratios[^1][1]:F3}"
                );
                ReportWarnings(fitted);
            }

            ReportBias(isRated ? "random vines with predictions" : "random vines", ratios);
        }
    }

    private static VineRoundTrip TripOn(RunningService service) =>
        new(
            async (path, body) => JsonNode.Parse(await service.PostAsync(path, body))!,
            service.UploadAsync
        );

    private static IEnumerable<(string Price, double Ratio)> RatiosOf(
        JsonNode price,
        JsonNode answer
    )
    {
        if (price["loadingFactor"] is { } loading)
        {
            yield return (
                price["request"]!.ToJsonString(),
                (double)answer["loadingFactor"]! / (double)loading
            );
            yield break;
        }

        var total = answer["vine"]!;
        yield return (
            "standard deviation",
            (double)total["standardDeviation"]! / (double)price["standardDeviation"]!
        );
        yield return ("99.5%", (double)total["levels"]![0]!["var"]! / (double)price["var"]!);
    }

    private static void ReportBias(string title, List<double[]> ratios)
    {
        foreach (var (i, level) in Levels.Index())
        {
            var logs = ratios.ConvertAll(ratio => Math.Log(ratio[i]));
            var mean = logs.Average();
            var deviation = Math.Sqrt(
                logs.Sum(log => (log - mean) * (log - mean)) / (logs.Count - 1)
            );
            Console.WriteLine(
                $"{title}, deductible at {level:P1}: mean log ratio {mean:F4} ± "
                    + $"{deviation / Math.Sqrt(logs.Count):F4}, "
                    + $"one book ± {deviation:F3}, worst {logs.MaxBy(Math.Abs):F3}"
            );
        }
    }

    // Every planted book is one that a vine can express, so a misfit is a false alarm or a wrong
    // choice of trees.
    private static void ReportWarnings(JsonNode version)
    {
        foreach (
            var warning in version["warnings"]!
                .AsArray()
                .Where(warning => (string)warning!["code"]! == "model-misfit")
        )
        {
            Console.WriteLine($"    {warning!["message"]}");
        }
    }
}
