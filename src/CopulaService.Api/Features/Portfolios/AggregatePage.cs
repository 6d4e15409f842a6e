using CopulaService.Api.Platform.Pages;
using CopulaService.Api.Platform.Pages.Charts;
using CopulaService.Domain.Portfolios;
using CopulaService.Domain.Statistics;
using static CopulaService.Api.Platform.Pages.Wording;

namespace CopulaService.Api.Features.Portfolios;

/// <summary>An aggregate's result as a page.</summary>
internal static class AggregatePage
{
    public static HtmlPage Of(
        AggregateRequest request,
        AggregateResponse result,
        AggregateSimulation simulation,
        YearLosses table
    ) =>
        new(
            $"A year of a book under {result.Model.Name}",
            $"{result.Policies:N0} {(result.Policies == 1 ? "policy" : "policies")}, "
                + $"{result.Scenarios:N0} scenarios, seed {result.Seed}",
            [
                WarningSection.Of(result.Warnings),
                Payout(result, table),
                Allocation(result),
                .. Attribution(result),
                .. Layers(request, result),
                AssumptionsSection.Of(request, result, simulation),
            ]
        );

    private static Section Payout(AggregateResponse result, YearLosses table)
    {
        var chart = new Chart("exceeded in one year in …", "the book's payout")
        {
            XScale = Scale.Logarithmic,
        }
            .Line("this model", new Exceedance(table.Totals(0)).Curve())
            .Baseline("independence", new Exceedance(table.Totals(1)).Curve());
        return new(
            "The book's annual payout",
            new Facts(
                (
                    "Mean",
                    $"{Number(result.Vine.Mean)}, with a simulation error of "
                        + $"{Number(result.Vine.StandardError)}"
                ),
                (
                    "Standard deviation",
                    $"{Number(result.Vine.StandardDeviation)}, against "
                        + $"{Number(result.Independent.StandardDeviation)} under independence"
                )
            ),
            new Figures(1, new Figure("Payout by return period", chart.Draw(800, 300))),
            new Table(
                1,
                [
                    "One year in",
                    "Value at risk",
                    "Its 95% simulation range",
                    "Tail value at risk",
                    "Under independence",
                    "Uplift",
                ],
                [
                    .. result.Vine.Levels.Select(
                        (at, i) =>
                            new[]
                            {
                                Number(at.ReturnPeriod),
                                Number(at.Var),
                                $"{Number(at.VarInterval[0])} to {Number(at.VarInterval[1])}",
                                Number(at.Tvar),
                                Number(result.Independent.Levels[i].Var),
                                result.Uplift[i] is { Var: { } uplift, VarStandardError: { } error }
                                    ? $"{Fixed(100 * uplift, 1)}% ± {Fixed(100 * error, 1)}"
                                    : Number(null),
                            }
                    ),
                ]
            ),
            Uncertainty(result)
        );
    }

    private static Block Uncertainty(AggregateResponse result) =>
        result.Intervals is { } intervals
            ? new Table(
                1,
                [
                    "One year in",
                    $"Value at risk, {Level(intervals.Confidence)} interval",
                    "Tail value at risk, the same",
                ],
                [
                    .. intervals.Levels.Zip(result.Vine.Levels, (of, at) =>
                        new[] { Number(at.ReturnPeriod), Range(of.Var), Range(of.Tvar) }
                    ),
                ]
            )
            : new Notice(
                "Uncertainty was not assessed.",
                "The ranges and errors here are those of the simulation alone. To see how "
                    + "sure the model is, give confidence, on a version that has replicates."
            );

    private static string Range(double?[]? interval) =>
        interval is [var low, var high]
            ? $"{Number(low ?? double.PositiveInfinity)} to "
                + $"{Number(high ?? double.PositiveInfinity)}"
            : Number(null);

    private static Section Allocation(AggregateResponse result) =>
        new(
            "Each peril's part",
            new Paragraph(
                "Each peril's mean over all years, and over the book's worst years. The "
                    + "columns sum to the book's mean and tail value at risk."
            ),
            new Table(
                1,
                [
                    "Peril",
                    "Mean",
                    .. result.Vine.Levels.Select(at => $"Worst 1 in {Number(at.ReturnPeriod)}"),
                ],
                [
                    .. result
                        .Allocation.GroupBy(part => part.Peril)
                        .Select(peril =>
                            (string[])
                                [
                                    peril.Key,
                                    Number(peril.First().Mean),
                                    .. peril.Select(part => Number(part.Tvar)),
                                ]
                        ),
                ]
            )
        );

    private static IEnumerable<Section> Attribution(AggregateResponse result)
    {
        if (result.Attribution is not [var first, ..] levels)
        {
            yield break;
        }

        List<string[]> rows = first.Shocks is null
            ? []
            :
            [
                Row("The shocks", at => WithError(at.Shocks!.VarUplift, at.Shocks.StandardError)),
                Row("The whole vine", at => WithError(at.Vine!.VarUplift, at.Vine.StandardError)),
            ];
        rows.AddRange(
            first.Edges.Select(
                (edge, i) =>
                    Row(string.Join(" – ", edge.Perils), at =>
                        WithError(at.Edges[i].VarUplift, at.Edges[i].StandardError)
                    )
            )
        );
        rows.Add(Row("The rest of the uplift", at => Number(at.Remainder)));
        yield return new(
            "Where the tail comes from",
            new Paragraph(
                "How far the value at risk falls without each source, ± its simulation "
                    + "error. The pairs and the rest sum to the uplift over independence."
            ),
            new Table(
                1,
                ["Source", .. result.Vine.Levels.Select(at => $"1 in {Number(at.ReturnPeriod)}")],
                rows
            )
        );

        string[] Row(string source, Func<Attribution, string> cell) =>
            [source, .. levels.Select(cell)];
    }

    private static string WithError(double value, double error) =>
        $"{Number(value)} ± {Number(error)}";

    private static IEnumerable<Section> Layers(
        AggregateRequest request,
        AggregateResponse result
    ) =>
        result.Layers.Count == 0
            ? []
            :
            [
                new(
                    "Reinsurance",
                    new Table(
                        2,
                        [
                            "Layer",
                            "Terms",
                            "Expected loss",
                            "Under independence",
                            "Chance that it pays",
                            "Chance that it pays in full",
                        ],
                        [
                            .. request.Layers!.Zip(result.Layers, (layer, outcome) =>
                                new[]
                                {
                                    layer.Name,
                                    $"{Percent(layer.Share)} of "
                                        + $"{(layer.Limit is null ? "all" : Number(layer.Limit))} "
                                        + $"over {Number(layer.Attachment)}",
                                    WithError(outcome.Vine.Mean, outcome.Vine.StandardError),
                                    Number(outcome.Independent.Mean),
                                    Percent(outcome.Vine.AttachmentProbability),
                                    Percent(outcome.Vine.ExhaustionProbability),
                                }
                            ),
                        ]
                    ),
                    new Table(
                        1,
                        ["One year in", "Net value at risk", "Net tail value at risk"],
                        [
                            .. result.Net.Vine.Levels.Select(at =>
                                new[] { Number(at.ReturnPeriod), Number(at.Var), Number(at.Tvar) }
                            ),
                        ]
                    )
                ),
            ];
}
