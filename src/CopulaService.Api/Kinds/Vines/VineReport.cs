using System.Text.Json;
using CopulaService.Api.Platform.Http;
using CopulaService.Api.Platform.Pages;
using CopulaService.Domain.Models;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Registry;
using CopulaService.Domain.Vines;
using static CopulaService.Api.Platform.Pages.Wording;

namespace CopulaService.Api.Kinds.Vines;

/// <summary>The sections that describe a vine, starting with what its data can show.</summary>
internal static class VineReport
{
    private const int MaxTreesDrawn = 3;

    public static Section[] Of(ModelVersion version, PreparedVine prepared, Work work)
    {
        var (model, evidence) = (prepared.Model, version.EvidenceOf<VineEvidence>());
        var fit = version.Fit is null
            ? null
            : JsonSerializer.Deserialize<FitFigures>(version.Fit, ApiJson.Options);
        var perils = ReportedPeril.AllOf(model, evidence);
        return
        [
            DependenceSections.JointClaimsAndUpperTail(
                model,
                prepared.Dependence(work),
                prepared.Ratios(work)
            ),
            .. DependenceSections.Checks(evidence?.Checks),
            JointClaimSections.Rates(evidence?.JointClaims, fit?.Basis),
            JointClaimSections.Scatters(model, evidence?.JointClaims, work),
            Trees(model, fit, evidence),
            .. CandidateSections.Of(ComparedCopulas.Of(version), work),
            DependenceSections.TauAndLowerTail(model, prepared.Dependence(work)),
            LossSections.Marginals(model, perils),
            .. TailSection.Of(perils),
            LossSections.Exceedance(model, work),
        ];
    }

    private static Section Trees(VineModel model, FitFigures? fit, VineEvidence? evidence)
    {
        var vine = model.Vine;
        var dependent = vine
            .Edges.Index()
            .Where(entry => !entry.Item.Copula.IsIndependence)
            .ToList();
        var facts = new Facts(
            (
                "Size",
                $"{vine.Count} perils; dependent edges: {dependent.Count}; parameters: "
                    + $"{vine.ParameterCount}"
            ),
            (
                "Fit",
                fit is null
                    ? null
                    : $"{fit.Rows:N0} rows; log-likelihood {Fixed(fit.LogLikelihood, 1)}; BIC "
                        + $"{Fixed(fit.Bic, 1)}. "
                        + "Independence scores 0 on both, and a lower BIC is better."
            ),
            ("Divided out", fit?.NetOf)
        );
        if (dependent.Count == 0)
        {
            return new(
                "Structure",
                facts,
                new Paragraph(
                    "Every peril is independent of the others, so there is no tree to draw."
                )
            );
        }

        var trees = vine
            .Edges.GroupBy(edge => edge.Tree)
            .Where(tree => tree.Any(edge => !edge.Copula.IsIndependence))
            .ToList();
        return new(
            "Structure",
            facts,
            new Paragraph(
                "Tree 1 joins perils. Each later tree joins the edges of the one before, and holds "
                    + "the dependence that it leaves. "
                    + "Beside each box is the copula that ties it to the box it hangs from; a "
                    + "thicker branch is a stronger tie."
                    + (
                        trees.Count > MaxTreesDrawn
                            ? $" The first {MaxTreesDrawn} trees are drawn, and the table has "
                                + "them all."
                            : ""
                    )
                    + (
                        dependent.Exists(entry => Mark(model, entry.Item) != "")
                            ? " A τ marked * is extrapolated from the few years with a loss, and "
                                + "so is its branch's thickness."
                            : ""
                    )
            ),
            new Figures(
                1,
                [
                    .. trees
                        .Take(MaxTreesDrawn)
                        .Select(tree => new Figure(
                            $"Tree {tree.Key}",
                            TreeDrawing.Of([.. tree], edge => Mark(model, edge))
                        )),
                ]
            ),
            new Table(
                4,
                ["Perils", "Given", "Copula", "Parameters", "Tree", "τ", "Log-likelihood"],
                [
                    .. dependent.Select(entry =>
                        Describe(model, entry.Item, evidence?.EdgeLogLikelihoods[entry.Index])
                    ),
                ]
            )
        );
    }

    private static string Mark(VineModel model, VineEdge edge) =>
        Extrapolation.HidesTau(model, edge.First, edge.Second) ? "*" : "";

    private static string[] Describe(VineModel model, VineEdge edge, double? logLikelihood) =>
        [
            $"{edge.First} – {edge.Second}",
            string.Join(", ", edge.Given),
            edge.Copula.RotatedName,
            Parameters(edge.Copula.Parameters),
            $"{edge.Tree}",
            Fixed(edge.Copula.Kernel.KendallTau, 2) + Mark(model, edge),
            Fixed(logLikelihood, 1),
        ];

    /// <summary>What the stored fits of a vine and of a single copula have in common.</summary>
    private sealed record FitFigures(
        double? LogLikelihood,
        double? Bic,
        int Rows,
        ExposureRecord Exposure,
        JsonElement Settings
    )
    {
        public string? NetOf =>
            Settings.Setting<string>("year") is { } year
                ? $"The indices of each '{year}'"
                    + (Settings.Setting<string>("region") is { } region ? $" and '{region}'" : "")
                    + ". Simulate a book with shocks, to put its good and bad years back."
                : null;

        public string Basis =>
            NetOf is not null
                ? "Each row has its own chances of a claim, from the index of its year and any "
                    + "region, exposure, terms and predictions, under the model and under "
                    + "independence alike."
            : Settings
                .Setting<Dictionary<string, RecordedColumns>>("recorded")
                ?.Values.Any(peril => peril.GivesRowsTheirOwnLaw()) == true
                ? "Each row has its own chances of a payment, from its exposure, terms and any "
                    + "predictions, under the model and under independence alike."
            : Settings.TryGetProperty("predictions", out var named)
            && named.ValueKind == JsonValueKind.Object
                ? "Each row has its own chances of a claim, from its predictions and exposure, "
                    + "under the model and under independence alike."
            : Exposure.Column is { } column
                ? $"Rows are weighted by '{column}', as in the fit, and each peril keeps its "
                    + "weighted share of rows that claim."
            : "Each peril keeps its observed share of rows that claim.";
    }
}
