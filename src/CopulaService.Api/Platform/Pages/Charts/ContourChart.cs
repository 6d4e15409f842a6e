using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace CopulaService.Api.Platform.Pages.Charts;

/// <summary>
/// Data over the contours of a density, with both axes in normal scores. Each part has its own
/// shape as well as its own colour.
/// </summary>
internal sealed class ContourChart
{
    private const int GridLines = 61;

    private static readonly OxyColor Ink = OxyColor.Parse("#1c2530");

    private readonly PlotModel _plot = Chart.EmptyPlot();
    private readonly PercentileAxis _x;
    private readonly PercentileAxis _y;

    public ContourChart(PercentileAxis x, PercentileAxis y)
    {
        (_x, _y) = (x, y);
        (x.Position, y.Position) = (AxisPosition.Bottom, AxisPosition.Left);
        _plot.Axes.Add(x);
        _plot.Axes.Add(y);
    }

    /// <summary>Gives the chart a heavy frame, to set it apart from those beside it.</summary>
    public void Emphasise() =>
        (_plot.PlotAreaBorderColor, _plot.PlotAreaBorderThickness) = (Ink, new(3));

    /// <summary>Shades an interval of one axis, across the whole of the other.</summary>
    public void Band(PercentileAxis axis, double from, double to)
    {
        var (x, y) =
            axis == _x
                ? ((from, to), (_y.Minimum, _y.Maximum))
                : ((_x.Minimum, _x.Maximum), (from, to));
        var band = new RectangleAnnotation
        {
            Fill = OxyColor.FromAColor(36, Chart.BaselineColour),
            Stroke = OxyColors.White,
            StrokeThickness = 1,
            Layer = AnnotationLayer.BelowSeries,
        };
        ((band.MinimumX, band.MaximumX), (band.MinimumY, band.MaximumY)) = (x, y);
        _plot.Annotations.Add(band);
    }

    /// <summary>Draws a line at each level, with the first thickest.</summary>
    /// <param name="logDensities">Gives the value at [i, j] for the i-th x and the j-th y.</param>
    public void Contours(Func<double[], double[], double[,]> logDensities, double[] levels)
    {
        var (xs, ys) = (GridOf(_x), GridOf(_y));
        var values = logDensities(xs, ys);

        // A contour cannot be interpolated towards −∞.
        var floor = Math.Log(levels.Min()) - 10;
        for (var i = 0; i < GridLines; i++)
        {
            for (var j = 0; j < GridLines; j++)
            {
                values[i, j] = values[i, j] > floor ? Math.Min(values[i, j], -floor) : floor;
            }
        }

        foreach (var (i, level) in levels.Index())
        {
            _plot.Series.Add(
                new ContourSeries
                {
                    ColumnCoordinates = xs,
                    RowCoordinates = ys,
                    Data = values,
                    ContourLevels = [Math.Log(level)],
                    Color = Chart.ModelColour,
                    StrokeThickness = Math.Max(1.7 - 0.25 * i, 0.5),
                    LabelFormatString = "''",
                    LabelBackground = OxyColors.Undefined,
                }
            );
        }
    }

    /// <summary>A tinted region with a dashed outline.</summary>
    public void Region(IEnumerable<(double X, double Y)> outline)
    {
        var region = new PolygonAnnotation
        {
            Fill = OxyColor.FromAColor(30, Chart.DataColour),
            Stroke = Ink,
            StrokeThickness = 1.6,
            LineStyle = LineStyle.Dash,
        };
        region.Points.AddRange(outline.Select(point => new DataPoint(point.X, point.Y)));
        _plot.Annotations.Add(region);
    }

    public void Dots(IEnumerable<(double X, double Y, int Rows)> marks) =>
        Add(
            marks,
            1.5,
            new()
            {
                MarkerType = MarkerType.Circle,
                MarkerFill = OxyColor.FromAColor(153, Chart.DataColour),
            }
        );

    public void Squares(IEnumerable<(double X, double Y, int Rows)> marks) =>
        Add(
            marks,
            1.8,
            new()
            {
                MarkerType = MarkerType.Square,
                MarkerFill = OxyColors.Transparent,
                MarkerStroke = Chart.DataColour,
                MarkerStrokeThickness = 0.7,
            }
        );

    public void Crosses(IEnumerable<(double X, double Y, int Rows)> marks) =>
        Add(
            marks,
            2.8,
            new()
            {
                MarkerType = MarkerType.Cross,
                MarkerStroke = Ink,
                MarkerStrokeThickness = 1,
            }
        );

    public Svg Draw(int size) => Svg.Of(_plot, size, size);

    private static double[] GridOf(Axis axis) =>
        MathNet.Numerics.Generate.LinearSpaced(GridLines, axis.Minimum, axis.Maximum);

    // A mark grows slowly with its rows, since one may stand for most of a book.
    private void Add(
        IEnumerable<(double X, double Y, int Rows)> marks,
        double radius,
        ScatterSeries series
    )
    {
        series.Points.AddRange(
            marks.Select(at => new ScatterPoint(at.X, at.Y, radius + 0.7 * Math.Log(at.Rows)))
        );
        _plot.Series.Add(series);
    }
}
