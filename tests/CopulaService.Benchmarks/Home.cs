using System.Text.Json.Nodes;
using CopulaService.Domain.Models.Documents;
using CopulaService.Domain.Pricing;
using CopulaService.Tests;

namespace CopulaService.Benchmarks;

/// <summary>The six-peril reference model, which most workloads use.</summary>
internal static class Home
{
    public static string Document { get; } = ReferenceFiles.Text("uk-home.json");

    public static VineModel Model { get; } = ModelDocument.Parse(Document).ToVineModel();

    /// <summary>
    /// Every peril's probability and mean moved by up to half, differently for each number.
    /// </summary>
    public static Dictionary<string, MarginalOverride> FreshMarginals(int number)
    {
        var random = new Random(number);
        return Model.Marginals.ToDictionary(
            peril => peril.Key,
            peril => new MarginalOverride(
                peril.Value.ClaimProbability * (0.5 + random.NextDouble()),
                null,
                peril.Value.Severity.Mean * (0.5 + random.NextDouble())
            )
        );
    }

    public static JsonNode[] Requests(string list) =>
        [
            .. JsonNode.Parse(ReferenceFiles.Text("uk-home-pricing.json"))![list]!
                .AsArray()
                .Select(reference => reference!["request"]!),
        ];
}
