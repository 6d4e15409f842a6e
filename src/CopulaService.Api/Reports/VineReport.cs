using System.Text.Json;
using CopulaService.Api.Fits;
using CopulaService.Api.Http;
using CopulaService.Api.Models;
using CopulaService.Api.Reports.Charts;
using CopulaService.Api.Reports.Pages;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Registry;
using CopulaService.Domain.Vines;
using static CopulaService.Api.Reports.Pages.Wording;

namespace CopulaService.Api.Reports;

/// <summary>The sections that describe a vine, starting with its structure.</summary>
internal static class VineReport
{
    private const int MostTreesDrawn = 3;

    public static Section[] Of(ModelVersion version, PreparedVine prepared, Work work)
    {
        var (model, evidence) = (prepared.Model, version.EvidenceOf<VineEvidence>());
        var fit = version.Fit is null ? null : JsonSerializer.Deserialize<FitFigures>(version.Fit, ApiJson.Options);
        return
        [
            Trees(model.Vine, fit, evidence),
            Heatmaps(model.Vine, prepared.Dependence(work)),
            JointClaimSections.Rates(evidence?.JointClaims, fit?.Basis),
            JointClaimSections.Scatters(model, evidence?.JointClaims, work),
            LossSections.Marginals(model, evidence?.Marginals),
            LossSections.Exceedance(model, work),
        ];
    }

    private static Section Trees(Vine vine, FitFigures? fit, VineEvidence? evidence)
    {
        var dependent = vine.Edges.Index().Where(entry => !entry.Item.Copula.IsIndependence).ToList();
        var facts = new Facts(
            ("Size", $"{vine.Count} perils; dependent edges: {dependent.Count}; parameters: {vine.ParameterCount}"),
            ("Fit", fit is null ? null : $"{fit.Rows:N0} rows; log-likelihood {Fixed(fit.LogLikelihood, 1)}; BIC {Fixed(fit.Bic, 1)}. "
                + "Independence scores 0 on both, and a lower BIC is better."));
        if (dependent.Count == 0)
        {
            return new("Structure", facts, new Paragraph("Every peril is independent of the others, so there is no tree to draw."));
        }

        var trees = vine.Edges.GroupBy(edge => edge.Tree).Where(tree => tree.Any(edge => !edge.Copula.IsIndependence)).ToList();
        return new(
            "Structure",
            facts,
            new Paragraph(
                "Tree 1 joins perils. Each later tree joins the edges of the one before, and holds the dependence that it leaves. "
                + "Beside each box is the copula that ties it to the box it hangs from; a thicker branch is a stronger tie."
                + (trees.Count > MostTreesDrawn ? $" The first {MostTreesDrawn} trees are drawn, and the table has them all." : "")),
            new Figures(1, [.. trees.Take(MostTreesDrawn).Select(tree => new Figure($"Tree {tree.Key}", TreeDrawing.Of([.. tree])))]),
            new Table(
                4,
                ["Perils", "Given", "Copula", "Parameters", "Tree", "τ", "Log-likelihood"],
                [.. dependent.Select(entry => Describe(entry.Item, evidence?.EdgeLogLikelihoods[entry.Index]))]));
    }

    private static string[] Describe(VineEdge edge, double? logLikelihood) =>
    [
        $"{edge.First} – {edge.Second}", string.Join(", ", edge.Given), edge.Copula.RotatedName, Parameters(edge.Copula.Parameters),
        $"{edge.Tree}", Fixed(edge.Copula.Kernel.KendallTau, 2), Fixed(logLikelihood, 1),
    ];

    private static Section Heatmaps(Vine vine, VineDependence dependence) => new(
        "Dependence of every pair",
        new Paragraph(
            "Kendall's τ runs from −1 to 1, and is 0 under independence. A tail figure is the chance that one peril is in its worst "
            + "(upper) or best (lower) 1% of years when the other is; it is 0.01 under independence. "
            + "For perils that seldom claim, τ and the lower tail mostly describe years with no loss, where the data say little. "
            + "Judge those by the upper tail and the joint claim rates."),
        new Heatmap("Kendall's τ", vine.Perils, (row, column) => dependence.KendallTau[row][column]),
        new Heatmap("Upper tail", vine.Perils, (row, column) => dependence.UpperTail[row][column]),
        new Heatmap("Lower tail", vine.Perils, (row, column) => dependence.LowerTail[row][column]));

    /// <summary>What the stored fits of a vine and of a single copula have in common.</summary>
    private sealed record FitFigures(double? LogLikelihood, double? Bic, int Rows, ExposureRecord Exposure, JsonElement Settings)
    {
        public string Basis => Settings.TryGetProperty("predictions", out var named) && named.ValueKind == JsonValueKind.Object
            ? "Each row has its own chances of a claim, from its predictions and exposure, under the model and under independence alike."
            : Exposure.Column is { } column
                ? $"Rows are weighted by '{column}', as in the fit, and each peril keeps its weighted share of rows that claim."
                : "Each peril keeps its observed share of rows that claim.";
    }
}
