using System.Text.Json;
using System.Text.Json.Serialization;
using CopulaService.Api.Kinds.Shocks;
using CopulaService.Api.Platform.Operations;
using CopulaService.Api.Platform.Pages;
using CopulaService.Domain;
using CopulaService.Domain.Fitting.Shocks;
using CopulaService.Domain.Models.Documents;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Registry;
using CopulaService.Domain.Shocks;
using CopulaService.Infrastructure.Datasets;

namespace CopulaService.Api.Kinds;

/// <summary>The good and bad years that all of a book's policies share.</summary>
internal sealed class ShocksKind : ModelKind
{
    public const string NoLikelihood =
        "Shocks are estimated by moments, and have no likelihood to score. Set each change beside "
        + "the intervals in the diagnostics.";

    public override string Name => ShocksSpec.Kind;

    public override string PricingRoute => "aggregate";

    public override string WhyNoScore => NoLikelihood;

    public override string HowToPrice(ModelVersion version) =>
        $"Shocks have no price of their own: name them as shockModel in a vine's {PricingRoute}.";

    public override NewVersion Import(string model, ModelDocument document) =>
        new(model, Name, ShocksSpec.Of(document).ToDocument().ToJson());

    public override PreparedModel Prepare(ModelDocument document, Work work) =>
        new PreparedShocks(ShocksSpec.Of(document));
}

internal sealed class PreparedShocks(ShocksSpec shocks) : PreparedModel
{
    public ShockModel Model { get; } = shocks.ToModel();

    public override Plan<Diagnostics> Diagnose(ModelVersion version, Diagnostics common) =>
        Plan.Immediate(() =>
            common with
            {
                Shocks = shocks,
                ShockEstimates = version.EvidenceOf<ShockEvidence>(),
            }
        );

    public override Plan<Section[]> Report(ModelVersion version) =>
        Plan.Computing(Cost.None, _ => ShockReport.Of(Model, version.EvidenceOf<ShockEvidence>()));

    public override Plan<VersionComparison> Compare(
        PreparedModel other,
        VersionComparison common
    ) =>
        Plan.Computing(Cost.None, _ =>
            common with
            {
                Shocks = ShockChanges.Of(Model, ((PreparedShocks)other).Model),
            }
        );

    public override Plan<VersionScore> Score(
        StoredTable table,
        StoredTable? listing,
        JsonElement settings
    ) =>
        throw ProblemException.Impossible(
            "no-score",
            "datasetId",
            $"{ShocksKind.NoLikelihood} Leave datasetId out."
        );
}

internal sealed partial record Diagnostics
{
    /// <summary>The shocks that a version of that kind holds.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ShocksSpec? Shocks { get; init; }

    /// <summary>For fitted shocks: each year's index, and how sure each estimate is.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ShockEvidence? ShockEstimates { get; init; }
}

internal sealed partial record VersionComparison
{
    /// <summary>The change in each cv and correlation. Left out for other kinds.</summary>
    [JsonPropertyOrder(2)]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ShockChanges? Shocks { get; init; }
}
