using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace CopulaService.Api.Platform.Pages.Charts;

/// <summary>
/// Lines and dots on two axes, in the reports' style. Series differ in shape as well as colour, for
/// printing in grey.
/// </summary>
internal sealed class Chart(string xTitle, string yTitle)
{
    public static readonly OxyColor ModelColour = OxyColor.Parse("#1f5fa6");
    public static readonly OxyColor DataColour = OxyColor.Parse("#c2570c");
    public static readonly OxyColor BaselineColour = OxyColor.Parse("#6b7581");
    public static readonly OxyColor GridColour = OxyColor.Parse("#e8ebef");

    // Beyond this, the arithmetic of an axis overflows.
    private const double Largest = 1e100;

    private readonly PlotModel _plot = EmptyPlot();
    private readonly List<DataPoint> _points = [];

    public Scale XScale { get; init; }

    public Scale YScale { get; init; }

    public static PlotModel EmptyPlot() =>
        new()
        {
            DefaultFontSize = 11,
            PlotAreaBorderColor = OxyColors.LightGray,
            Padding = new(2, 8, 12, 2),
        };

    /// <summary>Points whose coordinates are both ranks between 0 and 1.</summary>
    public static Svg Ranks(
        string xTitle,
        string yTitle,
        IEnumerable<(double, double)> points,
        OxyColor colour,
        int size
    ) =>
        new Chart(Svg.Label(xTitle, size / 9), Svg.Label(yTitle, size / 9))
        {
            XScale = Scale.Unit,
            YScale = Scale.Unit,
        }
            .Dots(null, points, OxyColor.FromAColor(150, colour), radius: 1.8)
            .Draw(size, size);

    public Chart Line(string? title, IEnumerable<(double, double)> points) =>
        Add(title, points, ModelColour, LineStyle.Solid);

    public Chart Baseline(string? title, IEnumerable<(double, double)> points) =>
        Add(title, points, BaselineColour, LineStyle.Dash);

    /// <summary>A vertical error bar.</summary>
    public Chart ErrorBar(double x, double from, double to) =>
        Add(null, [(x, from), (x, to)], DataColour, LineStyle.Solid);

    public Chart Dots(
        string? title,
        IEnumerable<(double, double)> points,
        OxyColor colour,
        double radius = 3.2
    )
    {
        var shape = colour == BaselineColour ? MarkerType.Triangle : MarkerType.Circle;
        var series = new ScatterSeries
        {
            Title = title,
            MarkerType = shape,
            MarkerSize = radius,
            MarkerFill = colour,
        };
        series.Points.AddRange(Keep(points).Select(point => new ScatterPoint(point.X, point.Y)));
        _plot.Series.Add(series);
        return this;
    }

    public Svg Draw(int width, int height)
    {
        _plot.Axes.Add(
            AxisOf(XScale, AxisPosition.Bottom, xTitle, _points.ConvertAll(point => point.X))
        );
        _plot.Axes.Add(
            AxisOf(YScale, AxisPosition.Left, yTitle, _points.ConvertAll(point => point.Y))
        );
        _plot.Legends.Add(
            new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.TopLeft,
                LegendOrientation = LegendOrientation.Horizontal,
                LegendItemSpacing = 20,
                LegendMargin = 0,
                LegendPadding = 4,
            }
        );
        return Svg.Of(_plot, width, height);
    }

    private static Axis AxisOf(
        Scale scale,
        AxisPosition position,
        string title,
        List<double> values
    )
    {
        var (least, most) = values.Count == 0 ? (1, 1) : (values.Min(), values.Max());
        var margin = Math.Max(0.06 * (most - least), 0.02 * Math.Abs(most))
            is > 1 / Largest
                and var spread
            ? spread
            : 1;
        Axis axis = scale switch
        {
            Scale.Unit => new LinearAxis
            {
                Minimum = 0,
                Maximum = 1,
                MajorStep = 1,
            },
            Scale.Logarithmic or Scale.LogarithmicShare => new LogarithmicAxis
            {
                Minimum = least / 1.3,
                Maximum = 1.3 * most,
            },
            Scale.Integer => new LinearAxis
            {
                Minimum = least - 0.5,
                Maximum = most + 0.5,
                MajorStep = 1,
            },
            Scale.Years => new LinearAxis
            {
                Minimum = least - 0.5,
                Maximum = most + 0.5,
                MinimumMajorStep = 1,
            },
            Scale.DataRange => new LinearAxis { Minimum = least - margin, Maximum = most + margin },
            _ => new LinearAxis
            {
                Minimum = least < 0 ? least - margin : 0,
                Maximum = Math.Max(most, 0) + margin,
            },
        };
        (axis.Position, axis.Title, axis.LabelFormatter) = (
            position,
            title.Length == 0 ? null : title,
            scale == Scale.LogarithmicShare ? Wording.Percent
            : scale == Scale.Years ? year => $"{year:F0}"
            : Wording.Compact
        );
        (axis.MajorGridlineStyle, axis.MajorGridlineColor) = (LineStyle.Solid, GridColour);
        (axis.TickStyle, axis.IntervalLength) = (
            TickStyle.None,
            position == AxisPosition.Left ? 26 : 45
        );
        return axis;
    }

    private Chart Add(
        string? title,
        IEnumerable<(double, double)> points,
        OxyColor colour,
        LineStyle style
    )
    {
        var series = new LineSeries
        {
            Title = title,
            Color = colour,
            LineStyle = style,
            StrokeThickness = 1.8,
        };
        series.Points.AddRange(Keep(points));
        _plot.Series.Add(series);
        return this;
    }

    private List<DataPoint> Keep(IEnumerable<(double X, double Y)> points)
    {
        var kept = points
            .Where(point => Fits(XScale, point.X) && Fits(YScale, point.Y))
            .Select(point => new DataPoint(point.X, point.Y))
            .ToList();
        _points.AddRange(kept);
        return kept;

        static bool Fits(Scale scale, double value) =>
            Math.Abs(value) < Largest
            && (scale is not (Scale.Logarithmic or Scale.LogarithmicShare) || value > 1 / Largest);
    }
}
