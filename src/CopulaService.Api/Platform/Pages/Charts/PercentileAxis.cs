using CopulaService.Domain.Numerics;
using OxyPlot;
using OxyPlot.Axes;

namespace CopulaService.Api.Platform.Pages.Charts;

/// <summary>An axis of normal scores, labelled with the percentiles that they stand for.</summary>
internal sealed class PercentileAxis : LinearAxis
{
    private const int MostLabels = 7;

    // In order of preference: one that would crowd an earlier one is left out.
    private static readonly double[] Levels =
    [
        .. new[] { 0.5, 0.1, 0.01, 1e-3, 1e-4, 1e-5 }.SelectMany(tail => new[] { tail, 1 - tail }),
    ];

    public PercentileAxis(string title, double from, double to)
    {
        (Title, Minimum, Maximum, TickStyle) = (title, from, to, TickStyle.None);
        (MajorGridlineStyle, MajorGridlineColor) = (LineStyle.Solid, Chart.GridColour);
        LabelFormatter = score => $"{100 * StandardNormal.Cdf(score).Value:0.###}";
    }

    public override void GetTickValues(
        out IList<double> majorLabelValues,
        out IList<double> majorTickValues,
        out IList<double> minorTickValues
    )
    {
        var ticks = new List<double>();
        foreach (var score in Levels.Select(at => StandardNormal.Quantile(Probability.Of(at))))
        {
            if (
                score > Minimum
                && score < Maximum
                && ticks.TrueForAll(tick =>
                    Math.Abs(tick - score) > (Maximum - Minimum) / MostLabels
                )
            )
            {
                ticks.Add(score);
            }
        }

        (majorLabelValues, majorTickValues, minorTickValues) = (ticks, ticks, []);
    }
}
