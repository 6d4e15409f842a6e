using System.Text.Json;
using System.Text.Json.Nodes;
using CopulaService.Api.Platform.Http;
using CopulaService.Domain.Copulas.Fitting;
using CopulaService.Domain.Models.Documents;
using CopulaService.Domain.Registry;

namespace CopulaService.Api.Kinds.Vines;

/// <summary>What a report shows of a comparison of copulas on two columns.</summary>
/// <param name="Scatter">Null for a version that was stored without it.</param>
internal sealed record ComparedCopulas(
    IReadOnlyList<string> Columns,
    int Rows,
    IReadOnlyList<CandidateRow> Candidates,
    CopulaSpec Selected,
    PairScatter? Scatter
)
{
    public bool HasZeros =>
        Scatter?.FirstBands.Concat(Scatter.SecondBands).Any(band => band.IsZero) == true;

    /// <summary>The comparison that stored this version; null if something else did.</summary>
    public static ComparedCopulas? Of(ModelVersion version) =>
        JsonSerializer.Deserialize<StoredFit>(version.Fit ?? "{}", ApiJson.Options)
            is { Candidates: { } candidates, Selected: { } selected } fit
            ? new(
                StoredJson.SettingsOf(version).Setting<string[]>("columns")!,
                fit.Rows,
                candidates,
                selected,
                version.EvidenceOf<StoredEvidence>()?.Scatter
            )
            : null;

    /// <summary>A vine's evidence with the scatter added, as <see cref="Of"/> reads it.</summary>
    public static string WithScatter(string evidence, PairScatter scatter)
    {
        var fields = JsonNode.Parse(evidence)!;
        fields["scatter"] = JsonSerializer.SerializeToNode(scatter, ApiJson.Options);
        return fields.ToJsonString(ApiJson.Options);
    }

    public bool IsSelected(CandidateRow row) =>
        (row.Copula.Family, row.Copula.Rotation) == (Selected.Family, Selected.Rotation);

    private sealed record StoredFit(
        IReadOnlyList<CandidateRow>? Candidates,
        CopulaSpec? Selected,
        int Rows = 0
    );

    private sealed record StoredEvidence(PairScatter? Scatter);
}
