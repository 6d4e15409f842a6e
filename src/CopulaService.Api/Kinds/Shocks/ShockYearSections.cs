using System.Globalization;
using CopulaService.Api.Platform.Pages;
using CopulaService.Api.Platform.Pages.Charts;
using CopulaService.Domain.Fitting.Shocks;
using static CopulaService.Api.Platform.Pages.Wording;

namespace CopulaService.Api.Kinds.Shocks;

/// <summary>
/// What the years and regions of a fit showed. Every shock here has its estimate.
/// </summary>
internal static class ShockYearSections
{
    private const int MostRegions = 40;
    private const int PerilsInTable = 8;
    private const int LongestName = 24;

    public static IEnumerable<Section> Years(ReportedShock[] shocks)
    {
        if (shocks.Length == 0)
        {
            yield break;
        }

        var years = shocks[0].Found!.Years;
        yield return new(
            "Good and bad years",
            [
                new Paragraph(
                    "An index of 1.2 is a year 20% worse than usual, once each region's level and "
                        + "the trend are taken out. Sampling alone would leave about 19 years in "
                        + "20 between the dashed lines."
                ),
                new Figures(2, [.. shocks.Select(ChartOf)]),
                .. Tables(
                    "Year",
                    shocks,
                    Enumerable.Range(0, years.Count),
                    i => years[i].Year,
                    (found, i) => found.Years[i].Index
                ),
            ]
        );
    }

    public static IEnumerable<Section> Lasting(ReportedShock[] all, ReportedShock[] byRegion)
    {
        if (all.Length == 0)
        {
            yield break;
        }

        yield return new(
            "Trends",
            new Paragraph("A steady change is no shock. It was taken out, and is not projected."),
            new Table(
                2,
                ["Peril", "Trend in", "Change a year", "Standard error", "p-value"],
                [
                    .. from shock in all
                    let trend = shock.Found!.Trend
                    select new[]
                    {
                        shock.Peril,
                        shock.Of,
                        $"{Fixed(100 * trend.PerYear, 1)}%",
                        $"{Fixed(100 * trend.StandardError, 1)}%",
                        Fixed(trend.PValue, 3),
                    },
                ]
            )
        );
        if (byRegion is [{ Found.Regions: { Count: > 1 } regions }, ..])
        {
            var largest = Enumerable
                .Range(0, regions.Count)
                .OrderByDescending(i => byRegion.Sum(shock => shock.Found!.Regions[i].Claims))
                .Take(MostRegions)
                .Order();
            yield return new(
                "Regional levels",
                [
                    new Paragraph(
                        "A region's lasting level is no shock either. The book's is 1."
                            + (
                                regions.Count > MostRegions
                                    ? $" These {MostRegions} regions have the most claims, and "
                                        + $"the diagnostics list all {regions.Count}."
                                    : ""
                            )
                    ),
                    .. Tables(
                        "Region",
                        byRegion,
                        largest,
                        i => regions[i].Region,
                        (found, i) => found.Regions[i].Level
                    ),
                ]
            );
        }
    }

    private static IEnumerable<Table> Tables(
        string heading,
        ReportedShock[] shocks,
        IEnumerable<int> rows,
        Func<int, string> name,
        Func<ShockEstimate, int, double?> value
    ) =>
        from some in shocks.Chunk(PerilsInTable)
        select new Table(
            1,
            [heading, .. some.Select(shock => shock.Title)],
            [
                .. rows.Select(row =>
                    some.Select(shock => Fixed(value(shock.Found!, row), 2))
                        .Prepend(Shorten(name(row), LongestName))
                        .ToArray()
                ),
            ]
        );

    private static Figure ChartOf(ReportedShock shock)
    {
        var years = shock.Found!.Years;
        var areNumbers = years.All(year =>
            int.TryParse(year.Year, CultureInfo.InvariantCulture, out _)
        );
        var points = years
            .Select(
                (year, i) =>
                    (
                        X: areNumbers
                            ? double.Parse(year.Year, CultureInfo.InvariantCulture)
                            : i + 1,
                        Year: year
                    )
            )
            .Where(point => point.Year.Index is not null)
            .ToList();
        List<(double, double)> indices = [.. points.Select(at => (at.X, at.Year.Index!.Value))];
        var axis = areNumbers
            ? "year"
            : $"year, where 1 is {Svg.Label(years[0].Year, LongestName)}";
        var chart = new Chart(axis, "index") { XScale = Scale.Years, YScale = Scale.DataRange }
            .Baseline("reach of chance", Reach(2))
            .Baseline(null, Reach(-2))
            .Line("index", indices)
            .Dots(null, indices, Chart.ModelColour);
        return new($"{shock.Peril}: {shock.Of}", chart.Draw(400, 220));

        IEnumerable<(double, double)> Reach(double errors) =>
            points.Select(at => (at.X, Math.Max(1 + errors * at.Year.StandardError!.Value, 0)));
    }
}
