using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using CopulaService.Api.Kinds.FrequencySeverity;
using CopulaService.Api.Platform.Operations;
using CopulaService.Api.Platform.Pages;
using CopulaService.Domain;
using CopulaService.Domain.FrequencySeverity;
using CopulaService.Domain.Models.Documents;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Registry;
using CopulaService.Infrastructure.Datasets;

namespace CopulaService.Api.Kinds;

/// <summary>A model of how a policy's average severity depends on its number of claims.</summary>
internal sealed class FrequencySeverityKind : ModelKind
{
    // In release 1.0.0, the method "auto" stayed within the bounds of the Sarmanov model. Those
    // allow little dependence when a policy expects more claims than this.
    private const double HighExpectedCount = 1;

    public override string Name => FrequencySeverityDocument.Kind;

    public override string PricingRoute => "corrections";

    public override NewVersion Import(string model, ModelDocument document) =>
        new(
            model,
            Name,
            FrequencySeverityDocument.Of(document.ToFrequencySeverityModel().Checked()).ToJson()
        );

    public override PreparedModel Prepare(ModelDocument document, Work work) =>
        new PreparedFrequencySeverity(document.ToFrequencySeverityModel());

    // A fit that records no reason for its method was made by release 1.0.0.
    public override IEnumerable<string> ReasonsToRefit(ModelVersion version, JsonNode fit)
    {
        var deciles = version.Evidence is null
            ? null
            : JsonNode.Parse(version.Evidence)?["byRiskDecile"]?.AsArray();
        if (
            fit["reason"] is null
            && (string?)fit["settings"]?["method"] == "auto"
            && deciles?.Any(decile => (double)decile!["expectedCount"]! >= HighExpectedCount)
                == true
        )
        {
            yield return "Its policies expect a claim or more, and auto then lacked the "
                + "exponential method that such books need.";
        }
    }
}

internal sealed class PreparedFrequencySeverity(FrequencySeverityModel model) : PreparedModel
{
    public FrequencySeverityModel Model => model;

    public override Plan<Diagnostics> Diagnose(ModelVersion version, Diagnostics common)
    {
        var evidence = version.EvidenceOf<FrequencySeverityEvidence>();
        return Plan.Immediate(() =>
            common with
            {
                FactorCurve = FactorPoint.CurveOf(model),
                ByClaimCount = evidence?.ByClaimCount,
                ByRiskDecile = evidence?.ByRiskDecile,
            }
        );
    }

    public override Plan<Section[]> Report(ModelVersion version) =>
        Plan.Computing(Cost.None, _ => FrequencySeverityReport.Of(version, model));

    public override Plan<VersionComparison> Compare(PreparedModel other, VersionComparison common)
    {
        var curves = FactorPoint
            .CurveOf(model)
            .Zip(FactorPoint.CurveOf(((PreparedFrequencySeverity)other).Model));
        var changes = curves.Select(at => new FactorChange(
            at.First.ExpectedCount,
            new(at.First.Factor, at.Second.Factor)
        ));
        return Plan.Immediate(() => common with { Factors = [.. changes] });
    }

    public override Plan<VersionScore> Score(
        StoredTable table,
        StoredTable? listing,
        JsonElement settings
    )
    {
        var named = settings.Setting<ClaimColumns>("columns")
            ?? throw ProblemException.Impossible(
                "no-columns",
                "datasetId",
                "Neither version was fitted here, so the columns are not known."
            );
        var counts = model.Margins.Counts;
        var columns = new ClaimsTable(table, named, counts);
        return new(columns.ReadingCost, async run =>
        {
            var book = await columns.ReadAsync(run.Cancellation);
            var (score, byRow) = await run.ComputeAsync(_ =>
                (book.Score(model, book.SharedLogLikelihood(counts)), book.ScoreRows(model))
            );
            return new(book.Policies, score.LogLikelihood, score.Bic, []) { ByRow = byRow };
        });
    }
}

internal sealed partial record Diagnostics
{
    /// <summary>A frequency-severity model's factor over a range of expected counts.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<FactorPoint>? FactorCurve { get; init; }

    /// <summary>Actual against expected severity, for a fitted frequency-severity model.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<CountGroup>? ByClaimCount { get; init; }

    /// <summary>
    /// The factor in each tenth of the policies, ordered by risk, for a fitted frequency-severity
    /// model.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<RiskDecile>? ByRiskDecile { get; init; }
}

internal sealed partial record VersionComparison
{
    /// <summary>A frequency-severity model's factor at a range of expected counts.</summary>
    [JsonPropertyOrder(1)]
    public IReadOnlyList<FactorChange>? Factors { get; init; }
}
