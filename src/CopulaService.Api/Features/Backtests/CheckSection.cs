using CopulaService.Api.Platform.Pages;
using CopulaService.Api.Platform.Pages.Charts;
using CopulaService.Domain.Backtests;
using static CopulaService.Api.Platform.Pages.Wording;

namespace CopulaService.Api.Features.Backtests;

/// <summary>The part of a back-test's page that shows the checks of one kind.</summary>
internal static class CheckSection
{
    private const int MostPlotted = 24;

    public static Section Of(BacktestKind kind, IEnumerable<BacktestCheck> ofKind)
    {
        List<BacktestCheck> checks = [.. ofKind.OrderBy(check => check.PValue)];
        return new(
            HeadingOf(kind),
            [
                new Paragraph(MeaningOf(kind)),
                TableOf(checks),
                .. checks.Count > 1 ? [Plot(checks)] : Array.Empty<Block>(),
                .. checks[0].Uncapped is null ? Array.Empty<Block>() : [Uncapped(checks)],
            ]
        );
    }

    public static string HeadingOf(BacktestKind kind) =>
        kind switch
        {
            BacktestKind.ClaimRate => "Claims",
            BacktestKind.MeanSeverity => "Mean severity",
            BacktestKind.JointClaims => "Joint claims",
            BacktestKind.ClaimFree => "Claim-free rows",
            BacktestKind.Tail => "Large losses",
            _ => "Payout",
        };

    public static string SubjectOf(BacktestCheck check) =>
        check.Perils.Count == 0 ? "all perils" : string.Join(" and ", check.Perils);

    private static string MeaningOf(BacktestKind kind) =>
        kind switch
        {
            BacktestKind.ClaimRate =>
                "The rows with a loss, or the number of claims where the book counts them.",
            BacktestKind.MeanSeverity =>
                "The mean loss of the rows that had one. Each loss is capped, so that one huge "
                    + "claim does not decide the check.",
            BacktestKind.JointClaims => "The rows in which both perils claimed.",
            BacktestKind.ClaimFree => "The rows in which no peril claimed.",
            BacktestKind.Tail =>
                "The rows in which a peril, or both of a pair, had a loss among the largest tenth "
                    + "that the model gives that row.",
            _ => "The total that the terms pay, with each row's payout capped.",
        };

    private static Table TableOf(List<BacktestCheck> checks) =>
        new(
            2,
            ["Perils", "Result", "Actual", "Expected", "Ratio", "95% range", "p", "Adjusted p"],
            [
                .. checks.Select(
                    (check, index) =>
                        new[]
                        {
                            $"{index + 1}. {SubjectOf(check)}",
                            check.Passed ? "passed" : "FAILED",
                            Shortened(check.Actual),
                            Shortened(check.Expected),
                            Fixed(check.Expected > 0 ? check.Actual / check.Expected : null, 2),
                            $"{Shortened(check.Interval[0])} to {Shortened(check.Interval[1])}",
                            Number(check.PValue),
                            Number(check.AdjustedPValue),
                        }
                ),
            ]
        );

    // A book's payout in full would make the table wider than the page.
    private static string Shortened(double value) => value < 1e6 ? Number(value) : Compact(value);

    private static Table Uncapped(List<BacktestCheck> checks) =>
        new(
            1,
            ["Perils", "Capped at the quantile", "Actual with no cap", "Expected with no cap"],
            [
                .. checks.Select(check =>
                    new[]
                    {
                        SubjectOf(check),
                        Level(check.CapLevel!.Value),
                        Number(check.Uncapped!.Actual),
                        Number(check.Uncapped.Expected ?? double.PositiveInfinity),
                    }
                ),
            ]
        );

    private static Figures Plot(List<BacktestCheck> checks)
    {
        var shown = checks
            .Take(MostPlotted)
            .Select((check, index) => (Number: index + 1.0, Check: check))
            .ToList();
        var chart = new Chart("Number in the table", "Actual ÷ expected")
        {
            XScale = Scale.Integer,
            YScale = Scale.DataRange,
        }.Baseline("Expected", [(1, 1), (shown.Count, 1)]);
        foreach (var (number, check) in shown)
        {
            chart.Line(
                number == 1 ? "95% range" : null,
                check.Interval.Select(end => (number, end / check.Expected))
            );
        }

        var ratios = shown.Select(at => (at.Number, at.Check.Actual / at.Check.Expected));
        return new(
            1,
            new Figure(
                checks.Count > MostPlotted
                    ? $"Actual against expected, for the first {MostPlotted}"
                    : "Actual against expected",
                chart.Dots("Actual", ratios, Chart.DataColour).Draw(680, 190)
            )
        );
    }
}
