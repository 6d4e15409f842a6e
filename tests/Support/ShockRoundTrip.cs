using System.Text.Json.Nodes;
using MathNet.Numerics.Statistics;

namespace CopulaService.Tests;

/// <summary>A standard deviation for a year of a whole book, and for one of its policies.</summary>
internal readonly record struct Spreads(double Book, double Policy);

/// <summary>
/// Fits shocks and a vine to one planted panel through HTTP, and simulates its book under both.
/// </summary>
internal sealed class ShockRoundTrip(
    PlantedYears planted,
    Func<string, string, Task<JsonNode>> post,
    Func<string, Task<string>> upload
)
{
    private int Policies => planted.Regions * planted.Policies;

    /// <summary>The planted spreads, from many years of the planted world itself.</summary>
    public Spreads Truth(int years)
    {
        var losses = (planted with { Years = years }).Draw(seed: 0).Losses;
        double[] totals = [.. losses[0].Zip(losses[1], (a, b) => a + b)];
        return new(
            totals.Chunk(Policies).Select(year => year.Sum()).StandardDeviation(),
            totals.StandardDeviation()
        );
    }

    /// <summary>
    /// The spreads under a vine fitted with year and region, and under a pooled one.
    /// </summary>
    public async Task<(Spreads Net, Spreads Pooled)> SimulateAsync(int seed, int scenarios)
    {
        var regions = await upload(
            "id,region\n"
                + string.Join(
                    '\n',
                    Enumerable
                        .Range(0, Policies)
                        .Select(policy => $"{policy},R{policy % planted.Regions}")
                )
        );
        var table =
            $$""" "datasetId": "{{await upload(planted.Csv(seed))}}", "perils": ["a", "b"] """;
        const string Cells = """ "year": "year", "region": "region" """;
        await post("/v1/fits/shocks", $$"""{"model": "trip-shocks", {{table}}, {{Cells}} }""");
        return (await UnderVineAsync($"{table}, {Cells}"), await UnderVineAsync(table));

        async Task<Spreads> UnderVineAsync(string fields)
        {
            await post(
                "/v1/fits/vine",
                $$"""{"model": "trip", "families": ["gaussian"], {{fields}} }"""
            );
            return new(
                await SpreadAsync(
                    $$""" "portfolio": {"datasetId": "{{regions}}", "region": "region"}, "scenarios": {{scenarios}} """
                ),
                await SpreadAsync($$""" "policies": 1, "scenarios": {{100 * scenarios}} """)
            );
        }
    }

    private async Task<double> SpreadAsync(string book)
    {
        var request =
            $$"""{ {{book}}, "shockModel": {"name": "trip-shocks", "ref": "latest"}, "levels": [] }""";
        return (double)
            (await post("/v1/models/trip/versions/latest/aggregate", request))["vine"]![
                "standardDeviation"
            ]!;
    }
}
