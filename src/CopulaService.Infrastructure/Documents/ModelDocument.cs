using System.Text.Json;
using System.Text.Json.Serialization;
using CopulaService.Domain;
using CopulaService.Domain.Pricing;

namespace CopulaService.Infrastructure.Documents;

/// <summary>Everything that pricing needs. The registry stores it with defaults filled in and edges in a fixed order.</summary>
/// <param name="Kind">The kind of model: vine.</param>
/// <param name="FormatVersion">The version of this format: 1.</param>
/// <param name="Vine">The dependence between the perils.</param>
/// <param name="Marginals">Each peril's loss, by name. A peril without one must be given one in each pricing request.</param>
/// <param name="Population">both-positive if the model describes only years with a loss on both perils. It is otherwise left out.</param>
internal sealed record ModelDocument(
    string Kind,
    int FormatVersion = ModelDocument.CurrentFormat,
    VineSpec? Vine = null,
    IReadOnlyDictionary<string, MarginalSpec>? Marginals = null,
    Population? Population = null)
{
    public const string VineKind = "vine";

    private const int CurrentFormat = 1;

    private static readonly JsonSerializerOptions Stored = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
    };

    public static ModelDocument Of(VineModel model) => new(
        VineKind, CurrentFormat, VineSpec.Of(model.Vine),
        model.Marginals.ToDictionary(peril => peril.Key, peril => MarginalSpec.Of(peril.Value)),
        model.Population == default ? null : model.Population);

    public static ModelDocument Parse(string json) => JsonSerializer.Deserialize<ModelDocument>(json, Stored)!;

    public string ToJson() => JsonSerializer.Serialize(this, Stored);

    public VineModel ToVineModel()
    {
        if (FormatVersion != CurrentFormat)
        {
            throw ProblemException.Impossible(
                "unknown-format", "formatVersion",
                $"This release reads format {CurrentFormat}. Upgrade it to read format {FormatVersion}.");
        }

        if (Kind != VineKind)
        {
            throw ProblemException.Impossible("unknown-kind", "kind", $"'{Kind}' is not a kind of model. Give {VineKind}.");
        }

        var vine = Vine ?? throw ProblemException.Missing("vine");
        return new(ProblemException.Within("vine", vine.ToVine), MarginalSpec.ToMarginals(Marginals), Population ?? default);
    }
}
