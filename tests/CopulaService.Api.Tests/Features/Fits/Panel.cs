using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using MathNet.Numerics.Distributions;

namespace CopulaService.Api.Tests.Features.Fits;

/// <summary>
/// One candidate's picture in a report, read back into normal scores as a reader would read it: by
/// the labels on its axes.
/// </summary>
internal sealed partial class Panel
{
    private const string Ink = "rgb(28,37,48)";

    private readonly XElement _svg;
    private readonly Func<double, double> _x;
    private readonly Func<double, double> _y;

    private Panel(XElement svg)
    {
        _svg = svg;
        var labels = Shapes("text")
            .Where(text => double.TryParse(text.Value, CultureInfo.InvariantCulture, out _))
            .ToLookup(text => (string?)text.Attribute("text-anchor") == "middle");
        (_x, _y) = (ScaleOf([.. labels[true]], 0), ScaleOf([.. labels[false]], 1));
    }

    public string Caption => _svg.Attribute("aria-label")!.Value.Replace('\u00A0', ' ');

    public string[] Texts => [.. Shapes("text").Select(text => text.Value)];

    public bool HasHeavyFrame => Shapes("rect", Ink).Any();

    /// <summary>The points of each level's contours, from the thickest to the thinnest.</summary>
    public (double X, double Y)[][] Contours =>
        [
            .. Shapes("polyline", "rgb(31,95,166)")
                .GroupBy(line => (double)line.Attribute("stroke-width")!)
                .OrderByDescending(level => level.Key)
                .Select(level => level.SelectMany(PointsOf).ToArray()),
        ];

    public (double X, double Y)[] ZeroCurve => [.. Shapes("polygon", Ink).SelectMany(PointsOf)];

    /// <summary>The middle of each stroke of a cross, so two for each cross.</summary>
    public (double X, double Y)[] CrossStrokes =>
        [
            .. Shapes("polyline", Ink)
                .Select(PointsOf)
                .Select(ends => (ends.Average(end => end.X), ends.Average(end => end.Y))),
        ];

    public (double X, double Y)[] Dots =>
        [
            .. Shapes("ellipse")
                .Select(dot =>
                    (_x((double)dot.Attribute("cx")!), _y((double)dot.Attribute("cy")!))
                ),
        ];

    public static Panel[] AllIn(string page) =>
        [.. Pictures().Matches(page).Select(svg => new Panel(XElement.Parse(svg.Value)))];

    [GeneratedRegex("<svg.*?</svg>", RegexOptions.Singleline)]
    private static partial Regex Pictures();

    [GeneratedRegex(@"-?[\d.]+")]
    private static partial Regex Numbers();

    private static double[] NumbersIn(string text) =>
        [
            .. Numbers()
                .Matches(text)
                .Select(at => double.Parse(at.Value, CultureInfo.InvariantCulture)),
        ];

    private static Func<double, double> ScaleOf(XElement[] labels, int coordinate) =>
        MathNet.Numerics.Fit.LineFunc(
            [.. labels.Select(label => NumbersIn(label.Attribute("transform")!.Value)[coordinate])],
            [.. labels.Select(label => Normal.InvCDF(0, 1, NumbersIn(label.Value)[0] / 100))]
        );

    private IEnumerable<XElement> Shapes(string name, string? stroke = null) =>
        _svg.Descendants()
            .Where(shape => shape.Name.LocalName == name)
            .Where(shape => stroke is null || (string?)shape.Attribute("stroke") == stroke);

    private (double X, double Y)[] PointsOf(XElement shape) =>
        [
            .. NumbersIn(shape.Attribute("points")!.Value)
                .Chunk(2)
                .Select(point => (_x(point[0]), _y(point[1]))),
        ];
}
