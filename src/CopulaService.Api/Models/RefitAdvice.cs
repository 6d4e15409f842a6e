using System.Text.Json.Nodes;
using CopulaService.Domain;
using CopulaService.Domain.Registry;
using CopulaService.Infrastructure.Documents;

namespace CopulaService.Api.Models;

/// <summary>
/// Says which fits of release 1.0.0 may misprice their data. A version never changes, so this is
/// worked out from what it stored. Later fits record their likelihood, or auto's reason, and those did not.
/// </summary>
internal static class RefitAdvice
{
    public const string Code = "refit-advised";

    // That release's default, which it applied without a word.
    private const int OldTruncation = 3;

    // Fewer distinct amounts than this share of the claims leaves intervals wide enough to matter.
    private const double HeavilyTied = 0.9;

    // Sarmanov's bounds, which that release's auto kept to, hold little dependence at counts above this.
    private const double HighExpectedCount = 1;

    public static IEnumerable<Warning> For(ModelVersion version)
    {
        List<string> reasons = version.Fit is null || JsonNode.Parse(version.Fit) is not { } fit ? []
            : version.Kind == ModelDocument.VineKind ? [.. VineReasons(version, fit)]
            : [.. FrequencySeverityReasons(version, fit)];
        return reasons.Count == 0 ? [] : [new(Code, $"Refit this version. {string.Join(' ', reasons)} Its prices have not been changed.")];
    }

    private static IEnumerable<string> FrequencySeverityReasons(ModelVersion version, JsonNode fit)
    {
        var deciles = version.Evidence is null ? null : JsonNode.Parse(version.Evidence)?["byRiskDecile"]?.AsArray();
        if (fit["reason"] is null && (string?)fit["settings"]?["method"] == "auto"
            && deciles?.Any(decile => (double)decile!["expectedCount"]! >= HighExpectedCount) == true)
        {
            yield return "Its policies expect a claim or more, and auto then lacked the exponential method that such books need.";
        }
    }

    private static IEnumerable<string> VineReasons(ModelVersion version, JsonNode fit)
    {
        if (fit["likelihood"] is not null || fit["settings"]?["truncation"] is not { } truncation)
        {
            yield break;
        }

        var model = ModelDocument.Parse(version.Document).ToVineModel();
        var evidence = version.Evidence is null ? null : JsonNode.Parse(version.Evidence);
        var dependent = model.Vine.Edges.Where(edge => !edge.Copula.IsIndependence).ToList();
        if (dependent.SelectMany(edge => edge.Given).Any(HasWideIntervals))
        {
            yield return "Its edges above the first tree are conditioned on zeros or tied amounts, by a likelihood that "
                + "counted part of their dependence twice.";
        }

        if ((int)truncation == OldTruncation && model.Vine.Count > OldTruncation + 1 && dependent.Exists(edge => edge.Tree == OldTruncation))
        {
            yield return "It stopped at three trees while they still found dependence, so it may understate the spread of a total.";
        }

        if (model.Vine.Count >= 3 && dependent.Count > 1
            && evidence?["jointClaims"]?["rates"]?.AsArray().All(rate => (int)rate!["rows"]! == 0) == true)
        {
            yield return "Its perils never claim together, which no vine can express.";
        }

        bool HasWideIntervals(string peril) => model.Marginals[peril].ClaimProbability < 1
            || (evidence?["marginals"]?[peril] is { } claims && (double)claims["distinctAmounts"]! < HeavilyTied * (double)claims["claims"]!);
    }
}
