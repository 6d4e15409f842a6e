using CopulaService.Api.Platform.Pages;
using CopulaService.Api.Platform.Pages.Charts;
using CopulaService.Domain.Fitting;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Pricing.Sampling;
using static CopulaService.Api.Platform.Pages.Wording;

namespace CopulaService.Api.Kinds.Vines;

/// <summary>
/// The report's sections that compare a vine's joint claims with those in its data.
/// </summary>
internal static class JointClaimSections
{
    private const int MaxRows = 15;
    private const int ScatterSize = 190;
    private const double RowsPerRate = 10_000;

    private static readonly Notice NoData = new(
        "No data.",
        "This version holds no summary of a dataset, as only a fit stores one, so there is nothing "
            + "to compare it with."
    );

    /// <param name="basis">How the fit treated exposure and predictions.</param>
    public static Section Rates(JointClaims? claims, string? basis)
    {
        const string Heading = "Joint claim rates";
        if (claims is not { Rates: var rates })
        {
            return new(Heading, NoData);
        }

        if (rates.All(rate => rate.Independent >= 1))
        {
            return new(
                Heading,
                new Paragraph(
                    "Every row has a loss on every peril, so only the sizes of losses show "
                        + "dependence."
                )
            );
        }

        var seen = rates.Where(rate => rate.Rows > 0).ToList();
        var ends = seen.SelectMany(rate => new[] { rate.Observed, rate.Modelled, rate.Independent })
            .Where(rate => rate > 0)
            .Order()
            .ToList();
        var chart = new Chart("observed, per 10,000 rows", "expected, per 10,000 rows")
        {
            XScale = Scale.Logarithmic,
            YScale = Scale.Logarithmic,
        }
            .Baseline(
                "agreement",
                ends.Take(1)
                    .Concat(ends.TakeLast(1))
                    .Select(rate => (RowsPerRate * rate, RowsPerRate * rate))
            )
            .Dots(
                "independence",
                seen.Select(rate => (RowsPerRate * rate.Observed, RowsPerRate * rate.Independent)),
                Chart.BaselineColour
            )
            .Dots(
                "this model",
                seen.Select(rate => (RowsPerRate * rate.Observed, RowsPerRate * rate.Modelled)),
                Chart.ModelColour
            );
        return new(
            Heading,
            new Paragraph($"How often two perils claim in the same row, per 10,000 rows. {basis}"),
            seen.Count == 0
                ? new Paragraph("No row has a claim on two perils, so there is nothing to plot.")
                : new Figures(
                    1,
                    new Figure(
                        $"Pairs that ever claim together: {seen.Count} of {rates.Count}",
                        chart.Draw(800, 300)
                    )
                ),
            new Paragraph(
                "The gap is observed less modelled, in standard errors; chance alone seldom takes "
                    + "it beyond 3. "
                    + (
                        rates.Count > MaxRows
                            ? $"These are the {MaxRows} widest of {rates.Count}."
                            : "The widest come first."
                    )
            ),
            new Table(
                1,
                ["Perils", "Rows with both", "Observed", "Modelled", "Independent", "Gap"],
                [
                    .. rates
                        .OrderByDescending(rate =>
                            Math.Abs(
                                Gap(rate) ?? (rate.Observed == rate.Modelled ? 0 : double.MaxValue)
                            )
                        )
                        .Take(MaxRows)
                        .Select(Describe),
                ]
            )
        );
    }

    public static Section Scatters(VineModel model, JointClaims? claims, Work work)
    {
        const string Heading = "Ranks: data beside simulation";
        return claims switch
        {
            null => new(Heading, NoData, new Figures(4, Simulated(model, work))),
            { Scatters: [] } => new(
                Heading,
                new Paragraph("The first tree's strongest pairs never claim together in the data.")
            ),
            _ => new(
                Heading,
                new Paragraph(
                    $"The first tree's strongest pairs, in up to {JointClaims.MostPoints} rows "
                        + "where both claim. Each loss is ranked among "
                        + "its peril's claims, from 0 for the smallest to 1, after dividing by any "
                        + "predicted severity. "
                        + "If the model fits, each simulation looks like the data on its left."
                ),
                new Figures(
                    4,
                    [
                        .. claims.Scatters.SelectMany(pair =>
                            new Figure[]
                            {
                                new(
                                    $"Data, {pair.Observed.Length} rows",
                                    Plot(pair, pair.Observed, Chart.DataColour)
                                ),
                                new(
                                    $"Simulation, {pair.Simulated.Length} rows",
                                    Plot(pair, pair.Simulated, Chart.ModelColour)
                                ),
                            }
                        ),
                    ]
                )
            ),
        };

        static Svg Plot(RankScatter pair, double[][] points, OxyPlot.OxyColor colour) =>
            Chart.Ranks(
                pair.First,
                pair.Second,
                points.Select(point => (point[0], point[1])),
                colour,
                ScatterSize
            );
    }

    private static Figure[] Simulated(VineModel model, Work work)
    {
        var draws = new ModelSampler(model, SampleScale.Uniform, [], null)
            .Draw(JointClaims.MostPoints, seed: 0, work)
            .Table;
        var columns = model
            .Vine.Perils.Index()
            .ToDictionary(peril => peril.Item, peril => draws.Column(peril.Index));
        return
        [
            .. JointClaims
                .Plotted(model.Vine)
                .Select(edge => new Figure(
                    "The copula, simulated",
                    Chart.Ranks(
                        edge.First,
                        edge.Second,
                        columns[edge.First].Zip(columns[edge.Second]),
                        Chart.ModelColour,
                        ScatterSize
                    )
                )),
        ];
    }

    private static double? Gap(JointRate rate) =>
        rate.StandardError > 0 ? (rate.Observed - rate.Modelled) / rate.StandardError : null;

    private static string[] Describe(JointRate rate) =>
        [
            $"{rate.First} – {rate.Second}",
            Number(rate.Rows),
            Fixed(RowsPerRate * rate.Observed, 1),
            Fixed(RowsPerRate * rate.Modelled, 1),
            Fixed(RowsPerRate * rate.Independent, 1),
            Fixed(Gap(rate), 1),
        ];
}
