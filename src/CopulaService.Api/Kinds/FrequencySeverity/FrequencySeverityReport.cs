using System.Text.Json;
using CopulaService.Api.Platform.Http;
using CopulaService.Api.Platform.Pages;
using CopulaService.Api.Platform.Pages.Charts;
using CopulaService.Domain.FrequencySeverity;
using CopulaService.Domain.Models.Documents;
using CopulaService.Domain.Registry;
using CopulaService.Domain.Statistics;
using static CopulaService.Api.Platform.Pages.Wording;

namespace CopulaService.Api.Kinds.FrequencySeverity;

/// <summary>The sections that describe a frequency-severity model.</summary>
internal static class FrequencySeverityReport
{
    public static Section[] Of(ModelVersion version, FrequencySeverityModel model)
    {
        var fit = version.Fit is null
            ? null
            : JsonSerializer.Deserialize<FrequencySeveritySummary>(version.Fit, ApiJson.Options);
        var evidence = version.EvidenceOf<FrequencySeverityEvidence>();
        Section[] described =
        [
            Model(FrequencySeverityDocument.Of(model), fit),
            Factors(model, evidence?.ByRiskDecile ?? []),
        ];
        return fit is null || evidence is null
            ?
            [
                .. described,
                new(
                    "Evidence",
                    new Notice(
                        "No data.",
                        "An imported version has no claims, tests or comparison of methods."
                    )
                ),
            ]
            : [.. described, Severities(evidence.ByClaimCount), Tests(fit.Test), Methods(fit)];
    }

    private static Section Model(ModelDocument document, FrequencySeveritySummary? fit) =>
        new(
            "Model",
            new Facts(
                ("Method", document.Method),
                ("Why this method", fit?.Reason),
                (
                    "Parameters",
                    document.Parameters is { Count: > 0 } parameters ? Parameters(parameters) : null
                ),
                (
                    "Each further claim",
                    document.Parameters?.TryGetValue("gamma", out var gamma) == true
                        ? $"multiplies the mean severity by {Fixed(Math.Exp(gamma), 3)}"
                        : null
                ),
                (
                    "95% interval",
                    fit?.Interval is [var lower, var upper]
                        ? $"{Number(lower)} to {Number(upper)}"
                        : null
                ),
                (
                    "Admissible range",
                    fit?.Bounds is [var least, var most]
                        ? $"{Number(least)} to {Number(most)}"
                        : null
                ),
                (
                    "Claim count",
                    document.Frequency!.Family
                        + (
                            document.Frequency.Dispersion is { } spread
                                ? $", dispersion {Number(spread)}"
                                : ""
                        )
                ),
                (
                    "Severity",
                    $"{document.Severity!.Family}, dispersion "
                        + $"{Number(document.Severity.Dispersion)}"
                ),
                ("Rebase", Fixed(document.Rebase, 3)),
                (
                    "Book",
                    fit is null ? null : $"{fit.Policies:N0} policies, {fit.Claims:N0} claims"
                ),
                ("Factor on the whole book", fit is null ? null : Fixed(fit.PortfolioFactor, 3))
            )
        );

    private static Section Factors(FrequencySeverityModel model, IReadOnlyList<RiskDecile> deciles)
    {
        var most = deciles.Count == 0 ? 2 : 1.25 * deciles[^1].ExpectedCount;
        var counts = Enumerable
            .Range(1, 50)
            .Select(step => most * step / 50)
            .Where(model.ExpectedCounts.Contains)
            .ToList();
        var chart = new Chart("expected number of claims", "factor") { YScale = Scale.DataRange }
            .Line("this model", counts.Select(count => (count, model.Factor(count))))
            .Baseline("no correction", [(0, 1), (most, 1)])
            .Dots(
                deciles.Count == 0 ? null : "tenths of the book",
                deciles.Select(decile => (decile.ExpectedCount, decile.Factor)),
                Chart.DataColour
            );
        Block[] blocks =
        [
            new Paragraph(
                "A policy's premium is this factor times its expected count times its expected "
                    + "severity."
            ),
            new Figures(1, new Figure("Factor by expected count", chart.Draw(800, 280))),
        ];
        return new(
            "Correction to the premium",
            deciles.Count == 0
                ? blocks
                :
                [
                    .. blocks,
                    new Table(
                        1,
                        ["Tenth of the book", .. deciles.Select(decile => $"{decile.Decile}")],
                        [
                            [
                                "Expected count",
                                .. deciles.Select(decile => Number(decile.ExpectedCount)),
                            ],
                            ["Factor", .. deciles.Select(decile => Fixed(decile.Factor, 3))],
                        ]
                    ),
                ]
        );
    }

    private static Section Severities(IReadOnlyList<CountGroup> groups)
    {
        var chart = new Chart("number of claims", "average severity") { XScale = Scale.Integer }
            .Line(
                "this model",
                groups.Select(group => ((double)group.ClaimCount, group.ModelledSeverity))
            )
            .Baseline(
                "your predictions",
                groups.Select(group => ((double)group.ClaimCount, group.ExpectedSeverity))
            )
            .Dots(
                "actual",
                groups.Select(group => ((double)group.ClaimCount, group.ActualSeverity)),
                Chart.DataColour
            );
        foreach (var group in groups)
        {
            var halfWidth = 2 * group.StandardError ?? 0;
            chart.ErrorBar(
                group.ClaimCount,
                Math.Max(group.ActualSeverity - halfWidth, 0),
                group.ActualSeverity + halfWidth
            );
        }

        return new(
            "Severity by number of claims",
            new Paragraph(
                "Under independence the actual severities follow your predictions. "
                    + "Bars reach two standard errors each way."
            ),
            new Figures(1, new Figure("Actual against expected severity", chart.Draw(800, 280))),
            new Table(
                1,
                ["Claims", "Policies", "Actual", "Standard error", "Predicted", "Modelled"],
                [
                    .. groups.Select(group =>
                        new[]
                        {
                            group.ClaimCount == FrequencySeverityEvidence.LastGroup
                                ? $"{group.ClaimCount} or more"
                                : $"{group.ClaimCount}",
                            Number(group.Policies),
                            Number(group.ActualSeverity),
                            Number(group.StandardError),
                            Number(group.ExpectedSeverity),
                            Number(group.ModelledSeverity),
                        }
                    ),
                ]
            )
        );
    }

    private static Section Tests(DependenceTest test)
    {
        var finding = test.Dependent ? "dependence" : "no dependence";
        var verdict = test switch
        {
            { SeverityTrend: null } =>
                $"The mean-severity test decides, and finds {finding} at the 5% level. ",
            { MeanSeverity.PValue: null } =>
                $"The trend test decides, and finds {finding} at the 5% level. ",
            _ => $"The mean-severity test at 5% and the trend test at 1% find {finding}. ",
        };
        string[][] trend = test.SeverityTrend is null ? [] : [Row("Trend (z)", test.SeverityTrend)];
        return new(
            "Tests of independence",
            new Paragraph(
                verdict
                    + "The rank tests are for comparison: averaging skewed claims can make them "
                    + "reject even under independence."
            ),
            new Table(
                1,
                ["Test", "Statistic", "p-value"],
                [
                    Row("Mean severity (z)", test.MeanSeverity),
                    .. trend,
                    Row("Kendall's τ", test.Kendall),
                    Row("Spearman's ρ", test.Spearman),
                ]
            )
        );

        static string[] Row(string name, TestResult result) =>
            [
                name,
                Number(result.Statistic),
                result.PValue < 0.001 ? "< 0.001" : Fixed(result.PValue, 3),
            ];
    }

    private static Section Methods(FrequencySeveritySummary fit) =>
        new(
            "Methods compared",
            new Paragraph(
                "Each is at its own estimate, on one likelihood of counts and severities. "
                    + "The deviance "
                    + "judges the mean severity alone, on which the factors rest. "
                    + "Lower AIC, BIC and deviance are better."
            ),
            new Table(
                2,
                ["Method", "Note", "Estimate", "Log-likelihood", "AIC", "BIC", "Deviance"],
                [
                    .. fit.Comparison.Select(row =>
                        new[]
                        {
                            row.Method,
                            row.Method == fit.Method ? "this version" : row.Error,
                            Number(row.Estimate),
                            Fixed(row.LogLikelihood, 1),
                            Fixed(row.Aic, 1),
                            Fixed(row.Bic, 1),
                            Fixed(row.MeanDeviance, 1),
                        }
                    ),
                ]
            )
        );
}
