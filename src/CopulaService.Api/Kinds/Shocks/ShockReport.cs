using CopulaService.Api.Platform.Pages;
using CopulaService.Domain.Fitting.Shocks;
using CopulaService.Domain.Shocks;
using static CopulaService.Api.Platform.Pages.Wording;

namespace CopulaService.Api.Kinds.Shocks;

/// <summary>The sections that describe shocks. Imported ones have no evidence.</summary>
internal static class ShockReport
{
    public static Section[] Of(ShockModel model, ShockEvidence? evidence)
    {
        ReportedShock[] shocks =
        [
            .. from peril in model.Perils
            let found = evidence?.Perils[peril.Key]
            from shock in new ReportedShock[]
            {
                new(peril.Key, "frequency", peril.Value.Frequency, found?.Frequency),
                new(peril.Key, "severity", peril.Value.Severity, found?.Severity),
            }
            where shock is not { Stored: null, Found: null }
            select shock,
        ];

        // Every peril's claims are shown by year, but its amounts only if they have a shock.
        var shown = Array.FindAll(shocks, shock =>
            shock.Found is not null && (shock.Of == "frequency" || shock.Stored is not null)
        );
        return
        [
            .. ShockYearSections.Years(shown),
            Sizes(shocks, evidence?.Confidence),
            .. Correlations(model, evidence),
            .. ShockYearSections.Lasting(
                Array.FindAll(shocks, shock => shock.Found is not null),
                shown
            ),
        ];
    }

    private static Section Sizes(ReportedShock[] shocks, double? confidence)
    {
        string[] header = ["Peril", "Shock to", "In the model", "National cv", "Regional cv"];
        return new(
            "Size of the shocks",
            new Paragraph(
                "A year multiplies a peril's claim rates or amounts by a national draw, and by "
                    + "another for each region. A cv of 0.15 is a standard deviation of 15%."
                    + (
                        confidence is { } level
                            ? $" The brackets hold {Level(level)} intervals. A shock that chance "
                                + "could explain is left out of the model."
                            : ""
                    )
            ),
            shocks.Length == 0
                ? new Paragraph("No peril has a shock.")
                : new Table(3, header, [.. shocks.Select(Row)])
        );

        static string?[] Row(ReportedShock shock) =>
            [
                shock.Peril,
                shock.Of,
                shock.Stored?.Family switch
                {
                    null => "none",
                    ShockFamily.Gamma => "gamma",
                    _ => "lognormal",
                },
                Cv(shock.Found?.Cv, shock.Stored?.Cv),
                Cv(shock.Found?.RegionalCv, shock.Found is null ? shock.Stored?.RegionalCv : null),
            ];

        static string Cv(CvEstimate? found, double? stored) =>
            found is null
                ? Fixed(stored, 3)
                : $"{Fixed(found.Estimate, 3)} ({Fixed(found.Interval[0], 2)} to "
                    + $"{Fixed(found.Interval[1], 2)})";
    }

    private static IEnumerable<Section> Correlations(ShockModel model, ShockEvidence? evidence)
    {
        var joined = model.Joined;
        if (joined.Count < 2)
        {
            yield break;
        }

        var copula = model.IsCommon
            ? "All the frequency shocks take one draw."
            : $"The {model.Copula?.Family.Name ?? "independence"} copula joins the frequency "
                + "shocks.";
        yield return new(
            "Perils that have bad years together",
            evidence is null
                ?
                [
                    new Paragraph(copula),
                    new Heatmap("The Gaussian correlation with the same τ", joined, (i, j) =>
                        ShockChanges.CorrelationOf(model, joined[i], joined[j])
                    ),
                ]
                :
                [
                    new Paragraph(
                        $"{copula} Each correlation is drawn towards 0 as far as it is unsure."
                    ),
                    new Table(
                        1,
                        ["Perils", "Estimate", "Standard error", "In the model"],
                        [
                            .. evidence.Correlations.Select(pair =>
                                new[]
                                {
                                    string.Join(" – ", pair.Perils),
                                    Fixed(pair.Estimate, 2),
                                    Fixed(pair.StandardError, 2),
                                    Fixed(pair.InModel, 2),
                                }
                            ),
                        ]
                    ),
                ]
        );
    }
}

/// <param name="Of">frequency or severity.</param>
internal sealed record ReportedShock(string Peril, string Of, Shock? Stored, ShockEstimate? Found)
{
    public string Title => Of == "frequency" ? Peril : $"{Peril}, {Of}";
}
