using System.Text.Json.Nodes;
using CopulaService.Tests;
using MathNet.Numerics.Statistics;

namespace CopulaService.Benchmarks;

/// <summary>Whether shocks and a vine, fitted to one panel, give back its planted spread.</summary>
internal static class ShockRoundTrips
{
    private const int Panels = 200;

    public static async Task MeasureAsync()
    {
        using var service = await RunningService.StartAsync(withHome: false);
        var planted = new PlantedYears
        {
            Cv = 0.2,
            RegionalCv = 0.3,
            SeverityCv = 0.3,
            ShockRho = 0.5,
            PolicyRho = 0.4,
        };
        var trip = new ShockRoundTrip(
            planted,
            async (path, body) => JsonNode.Parse(await service.PostAsync(path, body))!,
            service.UploadAsync
        );
        var (truth, trips) = (trip.Truth(years: 10_000), new List<(Spreads Net, Spreads Pooled)>());
        for (var seed = 1; seed <= Panels; seed++)
        {
            trips.Add(await trip.SimulateAsync(seed, scenarios: 2000));
        }

        Report("with year and region", trips.ConvertAll(each => each.Net));
        Report("pooled", trips.ConvertAll(each => each.Pooled));

        void Report(string vine, List<Spreads> spreads) =>
            Console.WriteLine(
                $"{vine}: variance over the planted one, book "
                    + $"{Ratio(spreads, s => s.Book)}, one policy {Ratio(spreads, s => s.Policy)}"
            );

        string Ratio(List<Spreads> spreads, Func<Spreads, double> figure)
        {
            var (mean, deviation) = spreads
                .Select(each => Math.Pow(figure(each) / figure(truth), 2))
                .MeanStandardDeviation();
            return $"{mean:F3} ± {deviation / Math.Sqrt(Panels):F3}";
        }
    }
}
