using CopulaService.Api.Platform.Pages;
using CopulaService.Api.Platform.Pages.Charts;
using CopulaService.Domain.Copulas;
using CopulaService.Domain.Copulas.Fitting;

namespace CopulaService.Api.Kinds.Vines;

/// <summary>
/// Draws two columns over the contours of each copula, on the same axes and at the same levels.
/// </summary>
internal sealed class CandidatePanels(ComparedCopulas compared)
{
    private const int Size = 260;
    private const int LongestName = 24;
    private const double LeastReach = 3.3;
    private const double Margin = 0.2;

    private static readonly double[] AllLevels = [0.1, 0.03, 0.01, 0.003, 0.001, 3e-4, 1e-4, 3e-5];

    private readonly PairScatter _data = compared.Scatter
        ?? new([], [], [], new Dictionary<string, IReadOnlyList<ScatterMark>>());

    // If most rows are in a lowest band, only the thin far tail is in view.
    private double[] Levels =>
        _data.FirstBands.Concat(_data.SecondBands).Any(band => band is { From: null, To: > 0 })
            ? AllLevels
            : AllLevels[..5];

    public Svg Draw(PairCopula copula, bool isSelected)
    {
        var x = AxisOf(compared.Columns[0], _data.FirstBands, mark => mark.X);
        var y = AxisOf(compared.Columns[1], _data.SecondBands, mark => mark.Y);
        var chart = new ContourChart(x, y);
        foreach (var (axis, bands) in new[] { (x, _data.FirstBands), (y, _data.SecondBands) })
        {
            foreach (var band in bands)
            {
                chart.Band(axis, band.Start(), band.To);
            }
        }

        chart.Contours((xs, ys) => NormalScoreView.LogDensities(copula, xs, ys), Levels);
        if (NormalScoreView.ZeroSet(copula) is [_, ..] outline)
        {
            chart.Region(outline);
        }

        chart.Dots(PlacesOf(_data.Marks.Where(mark => !mark.IsInBand)));
        chart.Squares(PlacesOf(_data.Marks.Where(mark => mark.IsInBand)));
        chart.Crosses(PlacesOf(_data.RuledOut.GetValueOrDefault(copula.RotatedName) ?? []));
        if (isSelected)
        {
            chart.Emphasise();
        }

        return chart.Draw(Size);
    }

    /// <summary>How to read the panels of these copulas.</summary>
    public IEnumerable<Block> Legend(IReadOnlyList<PairCopula> copulas)
    {
        yield return new Paragraph(
            "Each axis shows a column's percentiles, spaced as normal scores so that the tails are "
                + "visible. The lines are the candidate's density on that scale, at "
                + $"{string.Join(", ", Levels.Select(level => $"{level:0.#####}"))}, from thick to "
                + "thin. If it fits, the dots thin out as the lines do. The selected candidate "
                + "has a heavy frame."
        );
        var shown = _data.Marks.Sum(mark => mark.Rows);
        yield return compared.Scatter is null
            ? new Notice("No data.", "This version was stored without the ranks of its rows.")
            : new Paragraph(
                (
                    shown == compared.Rows
                        ? $"All {shown:N0} rows are drawn."
                        : $"There are {compared.Rows:N0} rows. Beyond {PairScatter.MostPoints}, "
                            + "the dots are an even sample."
                ) + " A larger mark stands for more rows."
            );
        if (_data.FirstBands.Count + _data.SecondBands.Count > 0)
        {
            yield return new Paragraph(
                "A grey band is one repeated amount. Its rows could have any rank inside it, so "
                    + "they are drawn as open squares along its middle"
                    + (shown == compared.Rows ? "." : ". A crowded band shows a sample.")
                    + Zeros(compared.Columns[0], _data.FirstBands)
                    + Zeros(compared.Columns[1], _data.SecondBands)
            );
        }

        if (copulas.Any(copula => NormalScoreView.ZeroSet(copula).Length > 0))
        {
            yield return new Paragraph(
                "The dashed line is power-divergence's zero curve, if that is in view. The copula "
                    + "gives no probability to the tinted region beyond it, and crosses mark the "
                    + "rows that lie there, or a sample of them. If lambda is "
                    + "above 0, a share lambda/(lambda + 1) of the probability lies on the curve "
                    + "itself, which the contours do not show."
            );
        }
    }

    private static IEnumerable<(double, double, int)> PlacesOf(IEnumerable<ScatterMark> marks) =>
        marks.Select(mark => (mark.X, mark.Y, mark.Rows));

    private string Zeros(string column, IReadOnlyList<TiedBand> bands) =>
        bands is [{ IsZero: true, Rows: var rows }, ..]
            ? $" '{column}' is 0 in {rows:N0} rows "
                + $"({Wording.Percent((double)rows / compared.Rows)}); only the top of that band "
                + "is in view."
            : "";

    private PercentileAxis AxisOf(
        string column,
        IReadOnlyList<TiedBand> bands,
        Func<ScatterMark, double> place
    )
    {
        var reach = _data
            .Marks.Concat(_data.RuledOut.Values.SelectMany(marks => marks))
            .Select(mark => Math.Abs(place(mark)) + Margin)
            .Append(LeastReach)
            .Max();
        return new(
            Svg.Label(column, LongestName),
            bands is [{ From: null } lowest, ..] ? lowest.Start() : -reach,
            reach
        );
    }
}
