using CopulaService.Api.Platform.Pages;
using CopulaService.Domain.Fitting;
using CopulaService.Domain.Models;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Vines;
using static CopulaService.Api.Platform.Pages.Wording;

namespace CopulaService.Api.Kinds.Vines;

/// <summary>
/// The report's sections on how each pair of perils depends, and how well the model matches its
/// data.
/// </summary>
internal static class DependenceSections
{
    /// <summary>The measures that data can support even when most policies have no claim.</summary>
    public static Section JointClaimsAndUpperTail(
        VineModel model,
        VineDependence dependence,
        double?[][] ratios
    )
    {
        var perils = model.Vine.Perils;
        var upperTail = new Heatmap("Upper tail", perils, (row, column) =>
            dependence.UpperTail[row][column]
        );
        var ratio = new Heatmap("Joint-claim ratio", perils, (row, column) => ratios[row][column])
        {
            Text = value => Fixed(value, value < 9.95 ? 1 : 0),
            Shade = value => (value - 1) / (value + 1) * 0.7,
        };
        var hasZeros = model.Marginals.Values.Any(marginal => marginal.ClaimProbability < 1);
        return new(
            "Dependence of every pair",
            [
                new Paragraph(
                    (
                        hasZeros
                            ? "The joint-claim ratio is how many times more often two perils claim "
                                + "together than independent ones would. "
                            : ""
                    )
                        + "The upper tail is the chance that one peril is in its worst 1% of years "
                        + "when the other is; "
                        + "it is 0.01 under independence."
                ),
                .. hasZeros ? [ratio, upperTail] : new[] { upperTail },
            ]
        );
    }

    /// <summary>
    /// The measures that depend on years with no loss. They are marked as extrapolated where such
    /// years are common.
    /// </summary>
    public static Section TauAndLowerTail(VineModel model, VineDependence dependence)
    {
        var (perils, extrapolated) = (model.Vine.Perils, Extrapolation.Of(model));
        return new(
            "Kendall's τ and the lower tail",
            new Paragraph(
                "Kendall's τ runs from −1 to 1, and is 0 under independence. "
                    + "The lower tail is the chance that one peril is in its best 1% of years when "
                    + "the other is."
                    + (
                        extrapolated.LowerTail.Any(row => row.Contains(true))
                            ? " A figure marked * is extrapolated: it describes years with no "
                                + "loss, which all look alike in the data, "
                                + "so it comes from the shape of the family alone. "
                                + "Do not rely on it."
                            : ""
                    )
            ),
            Marked("Kendall's τ", dependence.KendallTau, extrapolated.KendallTau),
            Marked("Lower tail", dependence.LowerTail, extrapolated.LowerTail)
        );

        Heatmap Marked(string caption, double[][] values, bool[][] marks) =>
            new(
                marks.Any(row => row.Contains(true)) ? $"{caption} (* extrapolated)" : caption,
                perils,
                (row, column) => values[row][column]
            )
            {
                IsExtrapolated = (row, column) => marks[row][column],
            };
    }

    /// <summary>
    /// Tabulates the checks on whole rows, and counts the pairs of perils that fail theirs. There
    /// is no section if the version stored no checks.
    /// </summary>
    public static IEnumerable<Section> Checks(IReadOnlyList<ModelCheck>? checks)
    {
        if (checks is not { Count: > 0 })
        {
            yield break;
        }

        var pairs = checks.Where(check => check.Kind == CheckKind.JointClaims).ToList();
        yield return new(
            "The model against its data",
            new Paragraph(
                "The gap is observed less modelled, in standard errors. "
                    + "A misfit is a gap that is too wide for chance, and large "
                    + "enough to move a price. For the spread, each peril is capped at the 99th "
                    + "percentile of its claims."
                    + (
                        pairs.Count > 0
                            ? " Pairs that miss their joint claims: "
                                + $"{pairs.Count(pair => !pair.Passed)} of {pairs.Count}."
                            : ""
                    )
            ),
            new Table(
                2,
                ["Figure", "Verdict", "Observed", "Modelled", "Gap"],
                [.. checks.Except(pairs).Select(Describe)]
            )
        );
    }

    private static string[] Describe(ModelCheck check)
    {
        var isShare = check.Kind == CheckKind.ClaimFree;
        return
        [
            isShare ? "Rows with no claim" : "Standard deviation of a row's total",
            check.Passed ? "agrees" : "misfit",
            Show(check.Observed),
            Show(check.Modelled),
            Fixed(check.Gap, 1),
        ];

        string Show(double value) => isShare ? $"{Fixed(100 * value, 2)}%" : Number(value);
    }
}
