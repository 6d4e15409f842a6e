using System.Text.Json;
using CopulaService.Api.Platform.Http;
using CopulaService.Api.Platform.Pages;
using CopulaService.Domain.Backtests;
using static CopulaService.Api.Platform.Pages.Wording;

namespace CopulaService.Api.Features.Backtests;

/// <summary>A back-test's page: its verdict, and then actual against expected by kind.</summary>
internal static class BacktestReport
{
    private const int MostFailuresNamed = 8;

    public static HtmlPage Of(BacktestResponse backtest) =>
        new(
            $"{backtest.Model.Name}, version {backtest.Model.Version}: back-test {backtest.Id}",
            $"Run by {backtest.CreatedBy} at {Time(backtest.CreatedAt)}, on {backtest.Rows:N0} "
                + $"rows of {backtest.Dataset.Id}",
            [
                VerdictOf(backtest),
                WarningSection.Of(backtest.Warnings),
                .. backtest.Checks.GroupBy(check => check.Kind, CheckSection.Of),
                Method(backtest.Checks.Count),
                Lineage(backtest),
            ]
        );

    private static Section VerdictOf(BacktestResponse backtest)
    {
        var (failures, checks) = (backtest.Failures(), backtest.Checks.Count);
        return new(
            "Verdict",
            backtest.Verdict == Verdict.Consistent
                ? [new Paragraph($"Consistent. All {checks} checks passed.")]
                :
                [
                    new Paragraph(
                        $"Drifted. {failures.Length} of {checks} checks failed. The clearest "
                            + "come first."
                    ),
                    .. failures
                        .Take(MostFailuresNamed)
                        .Select(check => new Notice(
                            CheckSection.HeadingOf(check.Kind),
                            $"{CheckSection.SubjectOf(check)}: {Number(check.Actual)}, where "
                                + $"{Number(check.Expected)} was expected."
                        )),
                ]
        );
    }

    private static Section Method(int checks) =>
        new(
            "How to read this",
            new Paragraph(
                "Each range holds its figure 95% of the time if the model is right, allowing for "
                    + "the error of the model's own fit. So among these "
                    + $"{checks} checks, one may lie outside its range by chance. A check fails "
                    + "only if its p-value, adjusted for their number by Holm's method, is at most "
                    + $"{Percent(Judgement.FalseAlarms)}, and its gap is at least "
                    + $"{Percent(Judgement.MaterialGap(BacktestKind.ClaimRate))}, or "
                    + $"{Percent(Judgement.MaterialGap(BacktestKind.JointClaims))} for joint "
                    + "claims and large losses."
            ),
            new Paragraph(
                "A change in a peril also moves its joint claims, the claim-free rows and the "
                    + "payout, so look at the perils' own checks first. Rows count as independent: "
                    + "one storm that hits many policies can fail a model that is right on average."
            )
        );

    private static Section Lineage(BacktestResponse backtest) =>
        new(
            "Lineage",
            new Facts([
                ("Document SHA-256", backtest.Model.Hash),
                ("Engine", backtest.EngineVersion),
                ("Dataset", $"{backtest.Dataset.Id}, {backtest.Dataset.Rows:N0} rows"),
                ("Dataset SHA-256", backtest.Dataset.Sha256),
                ("Listing SHA-256", backtest.Listing?.Sha256),
                .. SettingFacts.Of(
                    JsonSerializer.SerializeToElement(backtest.Settings, ApiJson.Options),
                    "datasetId",
                    "seed"
                ),
            ])
        );
}
