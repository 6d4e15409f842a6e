using System.Text.Json;
using System.Text.Json.Serialization;
using CopulaService.Domain.Copulas;
using CopulaService.Domain.Distributions;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Pricing;

/// <summary>
/// Reads a vine's document as the service exports it, for engines that have this library alone. A field that it does not know is
/// refused, since ignoring one could change a price.
/// </summary>
internal static class ExportedDocument
{
    private static readonly JsonSerializerOptions Strict = new(JsonSerializerOptions.Strict)
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false) },
    };

    private static readonly JsonSerializerOptions Skimming = new(Strict) { UnmappedMemberHandling = JsonUnmappedMemberHandling.Skip };

    public static VineModel Read(string json)
    {
        try
        {
            if (Present(JsonSerializer.Deserialize<Heading>(json, Skimming)) is not { FormatVersion: 1, Kind: "vine" })
            {
                throw ProblemException.Impossible("unknown-format", null, "This library reads documents of the kind vine, in format 1.");
            }

            var document = Present(JsonSerializer.Deserialize<Document>(json, Strict));
            return new(
                new([.. document.Vine.Perils.Select(Present)], [.. document.Vine.Edges.Select(edge => Present(edge).ToEdge())]),
                document.Marginals.ToDictionary(peril => peril.Key, peril => Present(peril.Value).ToMarginal()),
                document.Population);
        }
        catch (JsonException error)
        {
            throw ProblemException.Malformed("invalid-json", null, $"This is not a document that the service exported. {error.Message}");
        }
    }

    private static T Present<T>(T? value) => value ?? throw new JsonException("It holds a null.");

    private sealed record Heading(int FormatVersion, string Kind);

    private sealed record Document(
        int FormatVersion, string Kind, Structure Vine, Dictionary<string, Loss> Marginals, Population Population = Population.All);

    private sealed record Structure(string[] Perils, Edge[] Edges);

    private sealed record Edge(string[] Perils, string[] Given, Copula Copula)
    {
        public VineEdge ToEdge() => Perils is [{ } first, { } second]
            ? new(first, second, [.. Given.Select(Present)], new PairCopula(Copula.Family, Copula.Parameters, Copula.Rotation))
            : throw new JsonException("An edge joins two perils.");
    }

    private sealed record Copula(string Family, int Rotation, Dictionary<string, double> Parameters);

    private sealed record Loss(double ClaimProbability, Law Severity)
    {
        public Marginal ToMarginal() => new(ClaimProbability, Severity.ToDistribution());
    }

    private sealed record Law(string Family, Dictionary<string, JsonElement> Parameters, Law? Body = null)
    {
        public Distribution ToDistribution() => Distribution.Create(
            Family,
            Parameters.ExceptBy(["values", "weights"], entry => entry.Key)
                .ToDictionary(entry => entry.Key, entry => entry.Value.Deserialize<double>()),
            List("values"),
            List("weights"),
            Body?.ToDistribution());

        private double[]? List(string name) => Parameters.TryGetValue(name, out var list) ? list.Deserialize<double[]>() : null;
    }
}
