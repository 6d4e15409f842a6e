using System.Text;
using CopulaService.Api.Platform.Pages;
using CopulaService.Api.Platform.Pages.Charts;
using CopulaService.Domain.Vines;
using OxyPlot;

namespace CopulaService.Api.Kinds.Vines;

/// <summary>
/// Draws one tree of a vine as an indented list, with a row for each node. In that layout labels
/// cannot overlap, however many perils there are.
/// </summary>
internal static class TreeDrawing
{
    private const double RowHeight = 27;
    private const double Indent = 38;
    private const double FontSize = 12;
    private const double LabelWidth = 220;

    /// <param name="mark">What to write after an edge's tau.</param>
    public static Svg Of(IReadOnlyList<VineEdge> edges, Func<VineEdge, string> mark)
    {
        var rows = Arrange(edges);
        var measurer = new TextMeasurer();
        var boxes = rows.Select(
                (row, i) =>
                    new OxyRect(
                        1 + row.Depth * Indent,
                        3 + i * RowHeight,
                        16 + measurer.MeasureText(row.Label, "Arial", FontSize, 400).Width,
                        21
                    )
            )
            .ToList();
        var (width, height) = (
            Math.Ceiling(boxes.Max(box => box.Right) + LabelWidth),
            rows.Count * RowHeight + 2
        );
        using var stream = new MemoryStream();
        using var canvas = new SvgRenderContext(
            stream,
            width,
            height,
            false,
            measurer,
            OxyColors.Undefined
        );
        foreach (var (row, box) in rows.Zip(boxes))
        {
            if (row.Edge is { Copula: var copula })
            {
                var (tau, parent) = (copula.Kernel.KendallTau, boxes[row.Parent]);
                var colour =
                    copula.IsIndependence ? Chart.BaselineColour
                    : tau < 0 ? Chart.DataColour
                    : Chart.ModelColour;
                var (corner, end) = (
                    new ScreenPoint(parent.Left + 10, box.Center.Y),
                    new ScreenPoint(box.Left, box.Center.Y)
                );
                canvas.DrawLine(
                    [new(corner.X, parent.Bottom), corner],
                    Chart.BaselineColour,
                    1,
                    EdgeRenderingMode.Automatic,
                    null,
                    default
                );
                canvas.DrawLine(
                    [corner, end],
                    colour,
                    1 + 10 * Math.Abs(tau),
                    EdgeRenderingMode.Automatic,
                    copula.IsIndependence ? [2, 2] : null,
                    default
                );
                var label = $"{copula.RotatedName}, τ = {Wording.Fixed(tau, 2)}{mark(row.Edge)}";
                Write(box.Right + 8, copula.IsIndependence ? "independent" : label, colour);
            }

            canvas.DrawRectangle(
                box,
                OxyColor.Parse("#f1f5fa"),
                Chart.BaselineColour,
                1,
                EdgeRenderingMode.Automatic
            );
            Write(box.Left + 8, row.Label, OxyColors.Black);

            void Write(double x, string text, OxyColor colour) =>
                canvas.DrawText(
                    new(x, box.Center.Y),
                    text,
                    colour,
                    "Arial",
                    FontSize,
                    400,
                    0,
                    HorizontalAlignment.Left,
                    VerticalAlignment.Middle,
                    null
                );
        }

        canvas.Complete();
        canvas.Flush();
        return new(Encoding.UTF8.GetString(stream.ToArray()).TrimStart('\uFEFF'), width, height);
    }

    // A node is a set of perils. Its key is their names joined by line feeds, which no name
    // contains. A document may leave edges out, so the tree may fall into several pieces.
    private static List<Row> Arrange(IReadOnlyList<VineEdge> edges)
    {
        var neighbours = edges
            .SelectMany(edge =>
                new[] { (edge.First, edge.Second), (edge.Second, edge.First) }.Select(ends =>
                    (From: Node(edge, ends.Item1), To: Node(edge, ends.Item2), Edge: edge)
                )
            )
            .ToLookup(link => link.From);
        var (rows, placed) = (new List<Row>(), new HashSet<string>());
        foreach (
            var root in neighbours
                .Select(links => links.Key)
                .OrderBy(node => Height(node, null))
                .Where(node => !placed.Contains(node))
        )
        {
            Place(root, null, -1);
        }

        return rows;

        static string Node(VineEdge edge, string end) =>
            string.Join('\n', edge.Given.Append(end).Order(StringComparer.Ordinal));

        int Height(string node, string? parent) =>
            neighbours[node]
                .Where(link => link.To != parent)
                .Select(link => 1 + Height(link.To, node))
                .DefaultIfEmpty()
                .Max();

        void Place(string node, VineEdge? edge, int parent)
        {
            var (row, perils) = (rows.Count, node.Split('\n'));
            placed.Add(node);
            var label = string.Join(
                " · ",
                perils.Select(peril => Svg.Label(peril, perils.Length == 1 ? 40 : 20))
            );
            rows.Add(new(label, parent < 0 ? 0 : rows[parent].Depth + 1, parent, edge));
            foreach (
                var link in neighbours[node]
                    .Where(link => !placed.Contains(link.To))
                    .OrderBy(link => Height(link.To, node))
            )
            {
                Place(link.To, link.Edge, row);
            }
        }
    }

    private sealed record Row(string Label, int Depth, int Parent, VineEdge? Edge);
}
