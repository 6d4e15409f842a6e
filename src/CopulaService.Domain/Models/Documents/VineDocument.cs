using System.Text.Json;
using CopulaService.Domain.Pricing;

namespace CopulaService.Domain.Models.Documents;

/// <summary>
/// Turns a vine model into its document and back, for the service and the library alike.
/// </summary>
internal static class VineDocument
{
    public const string Kind = "vine";

    public static ModelDocument Of(VineModel model) =>
        new(
            Kind,
            model.Marginals.Values.All(marginal => marginal is { Frequency: null, Observed: null })
                ? ModelDocument.FirstFormat
                : ModelDocument.SecondFormat,
            Vine: VineSpec.Of(model.Vine),
            Marginals: model.Marginals.ToDictionary(
                peril => peril.Key,
                peril => MarginalSpec.Of(peril.Value)
            ),
            Population: model.Population == Population.All ? null : model.Population
        );

    public static VineModel ToVineModel(this ModelDocument document)
    {
        document.RequireOnly("vine", "marginals", "population");
        var vine = document.Vine ?? throw ProblemException.Missing("vine");
        return new(
            ProblemException.Within("vine", vine.ToVine),
            MarginalSpec.ToMarginals(document.Marginals),
            document.Population ?? Population.All
        );
    }

    /// <summary>
    /// Reads an exported document for the library. The API's request checks have not seen the text,
    /// so its shape is checked here.
    /// </summary>
    public static VineModel ReadExported(string json)
    {
        try
        {
            using var parsed = JsonDocument.Parse(json);
            RequireVineOfKnownFormat(parsed.RootElement);
            RequireNoNulls(parsed.RootElement);
            return ModelDocument.Parse(json).ToVineModel();
        }
        catch (Exception fault) when (fault is JsonException || IsMisshapen(fault))
        {
            throw ProblemException.Malformed(
                "invalid-json",
                null,
                $"This is not a document that the service exported. {fault.Message}"
            );
        }
    }

    // This comes first, because a later format may have fields that this release cannot parse.
    private static void RequireVineOfKnownFormat(JsonElement document)
    {
        var heading = document.Deserialize<Heading>(JsonSerializerOptions.Web);
        if (heading is not { FormatVersion: not null, Kind: not null })
        {
            throw new JsonException("It lacks its kind or its formatVersion.");
        }

        if (
            heading
            is not {
                FormatVersion: >= ModelDocument.FirstFormat and <= ModelDocument.LatestFormat,
                Kind: Kind
            }
        )
        {
            throw ProblemException.Impossible(
                "unknown-format",
                null,
                $"This library reads documents of the kind {Kind}, in formats "
                    + $"{ModelDocument.FirstFormat} to {ModelDocument.LatestFormat}."
            );
        }
    }

    // The serializer lets nulls into lists and dictionaries. Only a severity's body may be null.
    private static void RequireNoNulls(JsonElement value)
    {
        var children = value.ValueKind switch
        {
            JsonValueKind.Null => throw new JsonException("It holds a null."),
            JsonValueKind.Array => value.EnumerateArray(),
            JsonValueKind.Object => value
                .EnumerateObject()
                .Where(field => field is not { Name: "body", Value.ValueKind: JsonValueKind.Null })
                .Select(field => field.Value),
            _ => [],
        };
        foreach (var child in children)
        {
            RequireNoNulls(child);
        }
    }

    // The library reports every wrongly shaped document as invalid-json. The exception is a
    // family's missing parameter, which keeps its own code.
    private static bool IsMisshapen(Exception fault) =>
        fault is ProblemException problem
        && (
            problem.Code is "wrong-type" or "unknown-field"
            || problem.Code == "missing-field"
                && problem.Field?.Contains(".parameters.", StringComparison.Ordinal) != true
        );

    private sealed record Heading(int? FormatVersion, string? Kind);
}
