using System.Text.Json;
using System.Text.Json.Nodes;

namespace CopulaService.Tests;

/// <summary>
/// Fits a planted book through HTTP, and prices the fitted vine with the true marginals.
/// </summary>
/// <param name="post">
/// Posts a body to a path, and returns the answer of a call that succeeded.
/// </param>
internal sealed class VineRoundTrip(
    Func<string, string, Task<JsonNode>> post,
    Func<string, Task<string>> upload
)
{
    /// <summary>The stored version.</summary>
    /// <param name="route">The last part of the fit's path.</param>
    public async Task<JsonNode> FitAsync(
        PlantedBook book,
        string route = "vine",
        object? settings = null
    )
    {
        var request = JsonSerializer.SerializeToNode(settings ?? new { })!;
        request["model"] = "planted";
        request["datasetId"] = await upload(book.ToCsv());
        request[route == "vine" ? "perils" : "columns"] = JsonSerializer.SerializeToNode(
            book.Truth.Vine.Perils
        );
        if (book.PredictionColumns is { } columns)
        {
            request["predictions"] = JsonSerializer.SerializeToNode(columns);
        }

        return await post($"/v1/fits/{route}", request.ToJsonString());
    }

    /// <summary>
    /// Stores a document, with a fitted version's vine in place of its own if one is given.
    /// </summary>
    /// <returns>The new version's path.</returns>
    public async Task<string> ImportAsync(string truth, JsonNode? fitted = null)
    {
        var document = JsonNode.Parse(truth)!;
        if (fitted is not null)
        {
            document["vine"] = fitted["document"]!["vine"]!.DeepClone();
        }

        var version = await post(
            "/v1/models/priced/versions",
            new JsonObject { ["document"] = document }.ToJsonString()
        );
        return $"/v1/models/priced/versions/{version["version"]}";
    }

    public async Task<double> LoadingAsync(string version, double deductible) =>
        (double)
            (
                await post(
                    $"{version}/quotes",
                    JsonSerializer.Serialize(new { terms = new { deductible } })
                )
            )["loadingFactor"]!;

    /// <summary>
    /// The fitted vine's loading over the true one, at a deductible on each of these quantiles of a
    /// year's total.
    /// </summary>
    public async Task<double[]> RatiosAsync(
        PlantedBook book,
        string truth,
        JsonNode fitted,
        params double[] levels
    )
    {
        var draws = Build.Draws(book.Truth, 100_000, seed: -1);
        var totals = Enumerable
            .Range(0, draws[0].Length)
            .Select(row => draws.Sum(column => column[row]))
            .Order()
            .ToList();
        var (right, found) = (await ImportAsync(truth), await ImportAsync(truth, fitted));
        var ratios = new List<double>();
        foreach (var deductible in levels.Select(level => totals[(int)(level * totals.Count)]))
        {
            ratios.Add(
                await LoadingAsync(found, deductible) / await LoadingAsync(right, deductible)
            );
        }

        return [.. ratios];
    }

    /// <summary>The edges above the first tree, and how many of them are not independent.</summary>
    public static (int All, int Dependent) HigherEdges(JsonNode version)
    {
        var higher = version["document"]!["vine"]!["edges"]!
            .AsArray()
            .Where(edge => edge!["given"]!.AsArray().Count > 0)
            .ToList();
        return (
            higher.Count,
            higher.Count(edge => (string)edge!["copula"]!["family"]! != "independence")
        );
    }
}
