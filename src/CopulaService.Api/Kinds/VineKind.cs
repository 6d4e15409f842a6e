using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using CopulaService.Api.Kinds.Vines;
using CopulaService.Domain;
using CopulaService.Domain.Distributions.Fitting;
using CopulaService.Domain.Fitting;
using CopulaService.Domain.Fitting.Recorded;
using CopulaService.Domain.Models;
using CopulaService.Domain.Models.Documents;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Registry;
using CopulaService.Domain.Uncertainty;

namespace CopulaService.Api.Kinds;

/// <summary>
/// A vine copula, which says how perils depend on each other, with a marginal (a distribution of
/// its own loss) for each peril. The larger parts of this kind are in the folder Vines.
/// </summary>
internal sealed class VineKind : ModelKind
{
    public override string Name => VineDocument.Kind;

    public override string PricingRoute => "quotes";

    public override int ListOrder => 0;

    public static NewVersion Import(string name, VineModel model)
    {
        var lacking = model.PerilsWithoutMarginal;
        return new(name, VineDocument.Kind, VineDocument.Of(model).ToJson())
        {
            Warnings =
            [
                .. model.Warnings,
                .. model.Marginals.SelectMany(peril => peril.Value.Warnings(peril.Key)),
                .. lacking
                    .Take(1)
                    .Select(_ => new Warning(
                        "missing-marginal",
                        $"There is no marginal for {string.Join(", ", lacking)}, "
                            + "so each pricing request must give one."
                    )),
            ],
        };
    }

    public override NewVersion Import(string model, ModelDocument document) =>
        Import(model, document.ToVineModel());

    public override PreparedModel Prepare(ModelDocument document, Work work) =>
        new PreparedVine(document.ToVineModel(), work);

    public override IEnumerable<string> ReasonsToRefit(ModelVersion version, JsonNode fit) =>
        RefitAdvice.Reasons(version, fit);
}

internal sealed partial record Diagnostics
{
    /// <summary>A vine's perils: the rows and columns of each matrix.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Perils { get; init; }

    /// <summary>
    /// How many times more often two perils claim together than independent ones would: P(both
    /// claim)/(p·q), where p and q are their claim probabilities. It is null on the diagonal, and
    /// for a peril with no marginal.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double?[][]? JointClaimRatio { get; init; }

    /// <summary>
    /// The chance that one peril is in its worst 1% of years, given that the other is: P(both above
    /// their 0.99 quantiles)/0.01. It is 0.01 for independent perils.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double[][]? UpperTail { get; init; }

    /// <summary>
    /// Checks that compare the model's figures with those of the data that it was fitted to. Left
    /// out if the version stored none.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<ModelCheck>? Checks { get; init; }

    /// <summary>
    /// Kendall's tau of each pair under the vine. This differs from the data's own tau, which has
    /// ties. See extrapolated before relying on it.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double[][]? KendallTau { get; init; }

    /// <summary>
    /// The chance that one peril is in its best 1% of years, given that the other is: P(both below
    /// their 0.01 quantiles)/0.01. See extrapolated before relying on it.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double[][]? LowerTail { get; init; }

    /// <summary>
    /// Marks each tau and lower tail that the data cannot show, because it depends on years with no
    /// loss. Such a figure comes only from the shape of the copula family.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Extrapolation? Extrapolated { get; init; }

    /// <summary>
    /// The pairs that claimed together in under ten rows of the data, the scarcest first. Left out
    /// if the version was not fitted.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<ScarcePair>? FewJointClaims { get; init; }

    /// <summary>How sure these figures are. Left out if the version has no replicates.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public VineIntervals? Intervals { get; init; }

    /// <summary>The vine's edges, tree by tree.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<EdgeDiagnostics>? Edges { get; init; }

    /// <summary>How each peril's severity was chosen, for a fitted vine.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, MarginalEvidence>? Marginals { get; init; }

    /// <summary>
    /// For each peril that was fitted with a count or terms: its rows' payments beside the model's.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, RecordedEvidence>? Recorded { get; init; }

    /// <summary>Each marginal that a vine has, whether it was fitted or imported.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, MarginalSummary>? MarginalSummaries { get; init; }
}

internal sealed partial record VersionComparison
{
    /// <summary>The perils that only the second vine has.</summary>
    public IReadOnlyList<string>? PerilsAdded { get; init; }

    /// <summary>The perils that only the first vine has.</summary>
    public IReadOnlyList<string>? PerilsRemoved { get; init; }

    /// <summary>The dependent edges that differ.</summary>
    public EdgeChanges? Edges { get; init; }

    /// <summary>
    /// Each pair of perils that both vines have, the largest change in tau first.
    /// </summary>
    public IReadOnlyList<PairChange>? Pairs { get; init; }

    /// <summary>The change in each peril's marginal, where both versions have one.</summary>
    public IReadOnlyList<MarginalChange>? Marginals { get; init; }

    /// <summary>One policy priced by each vine with its own marginals.</summary>
    public QuoteChange? Quote { get; init; }
}
