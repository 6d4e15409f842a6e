using System.Text.Json;
using CopulaService.Api.Platform.Operations;
using CopulaService.Api.Platform.Pages;
using CopulaService.Domain;
using CopulaService.Domain.Models.Documents;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Registry;
using CopulaService.Domain.Shocks;
using CopulaService.Infrastructure.Datasets;

namespace CopulaService.Api.Kinds;

/// <summary>The good and bad years that all of a book's policies share.</summary>
internal sealed class ShocksKind : ModelKind
{
    public override string Name => ShocksSpec.Kind;

    public override string PricingRoute => "aggregate";

    public override string HowToPrice(ModelVersion version) =>
        $"Shocks have no price of their own: name them as shockModel in a vine's {PricingRoute}.";

    public override NewVersion Import(string model, ModelDocument document) =>
        new(model, Name, ShocksSpec.Of(document).ToDocument().ToJson());

    public override PreparedModel Prepare(ModelDocument document, Work work) =>
        new PreparedShocks(ShocksSpec.Of(document).ToModel());
}

internal sealed class PreparedShocks(ShockModel model) : PreparedModel
{
    public ShockModel Model => model;

    public override Plan<Diagnostics> Diagnose(ModelVersion version, Diagnostics common) =>
        Plan.Immediate(() => common);

    public override Plan<Section[]> Report(ModelVersion version) =>
        Plan.Immediate(Array.Empty<Section>);

    public override Plan<VersionComparison> Compare(
        PreparedModel other,
        VersionComparison common
    ) => Plan.Immediate(() => common);

    public override Plan<VersionScore> Score(
        StoredTable table,
        StoredTable? listing,
        JsonElement settings
    ) =>
        throw ProblemException.Impossible(
            "no-score",
            "datasetId",
            "Shocks are estimated by moments, and have no likelihood to score."
        );
}
