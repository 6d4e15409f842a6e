using CopulaService.Api.Platform.Pages;
using CopulaService.Api.Platform.Pages.Charts;
using CopulaService.Domain.Simulations;
using CopulaService.Domain.Statistics;
using static CopulaService.Api.Platform.Pages.Wording;

namespace CopulaService.Api.Features.Simulations;

/// <summary>The exceedance tables and curves of a simulation's report.</summary>
internal static class ExceedanceSections
{
    private const int MaxCurves = 24;
    private const int Points = 80;

    // A point with fewer years than this beyond it is mostly noise, and is drawn only on request.
    private const int FewestBeyond = 10;

    public static IEnumerable<Section> Of(
        SimulationResponse result,
        SimulationPlan plan,
        SimulationTable table
    )
    {
        if (result.Exceedance is { } rows)
        {
            yield return new(
                "Exceedance tables",
                new Paragraph(
                    "Occurrence figures (OEP) are of a year's largest event, and aggregate figures "
                        + "(AEP) of its total. A dash means that the variable has no "
                        + "events, or too "
                        + "few years for that return period."
                ),
                Tabulate(rows),
                new Figures(
                    2,
                    [
                        .. rows.GroupBy(
                                row => row.Variable,
                                row => row.Aep is null ? 0 : row.ReturnPeriod
                            )
                            .Select(shown =>
                                Curves(
                                    plan.Find(shown.Key, "exceedance"),
                                    table,
                                    shown.Max(),
                                    390,
                                    250
                                )
                            ),
                    ]
                )
            );
        }

        // If there are too many variables, the last are drawn, since those are usually the totals.
        yield return new(
            "Exceedance curves",
            new Paragraph(
                "The value that one simulation in so many exceeds."
                    + SimulationReport.OnlyLast(MaxCurves, result)
            ),
            new Figures(
                3,
                [
                    .. plan
                        .Variables.TakeLast(MaxCurves)
                        .Select(variable => Curves(variable, table, 0, 257, 190)),
                ]
            )
        );
    }

    private static Table Tabulate(IReadOnlyList<ExceedanceRow> rows) =>
        new(
            1,
            ["Variable", "Return period", "OEP", "OEP TVaR", "AEP", "AEP TVaR"],
            [
                .. rows.Select(
                    (row, i) =>
                        new[]
                        {
                            i > 0 && rows[i - 1].Variable == row.Variable ? null : row.Variable,
                            Number(row.ReturnPeriod),
                            Number(row.Oep),
                            Number(row.OepTvar),
                            Number(row.Aep),
                            Number(row.AepTvar),
                        }
                ),
            ]
        );

    /// <param name="tabulated">A return period that the curves must reach.</param>
    private static Figure Curves(
        Variable variable,
        SimulationTable table,
        double tabulated,
        int width,
        int height
    )
    {
        var reliable = table.EvidenceOf(variable).LongestReturnPeriod / FewestBeyond;
        var longest = Math.Max(Math.Max(reliable, 2), tabulated);
        var chart = new Chart("return period", "") { XScale = Scale.Logarithmic };
        chart = variable.Largest is { } largest
            ? chart.Line("AEP", Curve(variable)).Baseline("OEP", Curve(largest))
            : chart.Line(null, Curve(variable));
        return new(variable.Name, chart.Draw(width, height));

        IEnumerable<(double, double)> Curve(Variable column)
        {
            var exceedance = new Exceedance(table.Values(column).ToArray());
            return Enumerable
                .Range(1, Points)
                .Select(step => Math.Pow(longest, (double)step / Points))
                .Select(years => (years, exceedance.At(years)));
        }
    }
}
