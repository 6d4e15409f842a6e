using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace CopulaService.Domain.Fitting.Shocks;

/// <summary>What to know about a table's years and regions before relying on its shocks.</summary>
internal static class YearWarnings
{
    private const int EnoughYears = 10;
    private const double ThinCell = 5;
    private const double PartOfYear = 0.75;
    private const double FalseAlarm = 0.005;

    public static IEnumerable<Warning> Of(YearTable table, FittedPerilShocks[] perils)
    {
        if (table.Years.Length < EnoughYears)
        {
            var (low, high) = new VariancePart(new(1, 0, table.Years.Length - 2), 1).Interval(0);
            yield return new(
                "few-years",
                $"With {table.Years.Length} years, a national cv could well be from "
                    + $"{Math.Sqrt(low):F1} to {Math.Sqrt(high):F1} times its estimate, and the "
                    + "table may hold no bad year at all. Try the top of each interval too."
            );
        }

        var (first, last) = ($"'{table.Years[0]}'", $"'{table.Years[^1]}'");
        if (table.Book.Years!.IsOrderAssumed)
        {
            yield return new(
                "years-are-text",
                "The years are text, so the trend takes them in the order of their names, from "
                    + $"{first} to {last}, a year apart. If that is wrong, give them as numbers."
            );
        }
        else if (table.Times.Zip(table.Times[1..]).All(pair => pair.Second - pair.First > 1))
        {
            yield return new(
                "years-apart",
                $"No two years from {first} to {last} are 1 apart. If the column holds codes or "
                    + "dates, the trend is for a step of 1 in it, and not for a year."
            );
        }

        if (table.Regions is [var only])
        {
            yield return new(
                "one-region",
                $"Every row is in the region '{only}', so its regional shocks "
                    + "cannot be told from national ones. All are stored as national."
            );
        }

        if (
            table.RegionCount > 1
            && ThinPerils(table, perils.Select(p => (p.Name, p.Rates))) is { } thin
        )
        {
            yield return new(
                "thin-regions",
                $"{thin} A regional cv is then unsure, and each region's level is mostly chance. "
                    + "Group the regions into larger ones."
            );
        }

        if (SignOfPartialYear(table, perils) is { } sign)
        {
            yield return new(
                "partial-year",
                $"The last year, {last}, {sign}. If it is incomplete or "
                    + "has claims still to be reported, it passes for a shock. Leave it out."
            );
        }
    }

    /// <summary>
    /// A sentence that names the perils with few claims in a cell, if there are any.
    /// </summary>
    public static string? ThinPerils(
        YearTable table,
        IEnumerable<(string Name, ClaimRates Rates)> perils
    ) =>
        perils
            .Where(peril =>
                peril.Rates.Claims.Sum()
                < ThinCell * table.CellTotals(peril.Rates.RateOf).Count(rate => rate > 0)
            )
            .Select(peril => $"'{peril.Name}'")
            .ToList()
            is { Count: > 0 } names
            ? $"One year of one region has under {ThinCell} claims, on average, for "
                + $"{string.Join(", ", names)}."
            : null;

    private static string? SignOfPartialYear(YearTable table, FittedPerilShocks[] perils)
    {
        var exposures = table.CellTotals(row => table.Book.Exposures?[row] ?? 1);
        var share =
            table.CellsOfYear[^1].Sum(c => exposures[c])
            / table.CellsOfYear[^2].Sum(c => exposures[c]);
        if (share < PartOfYear)
        {
            return $"has {100 * share:F0}% of the exposure of the year before";
        }

        // A short last year drags the trend down, so it is judged by the line through the others.
        var ratios = Array.ConvertAll(table.CellsOfYear, cells =>
            perils.Sum(peril => cells.Sum(c => peril.Rates.Claims[c]))
            / perils.Sum(peril => peril.Frequency.Expected(cells))
        );
        var (times, earlier) = (table.Times[..^1], ratios[..^1]);
        if (earlier.Length < 3 || !Array.TrueForAll(ratios, double.IsFinite))
        {
            return null;
        }

        var (level, slope) = MathNet.Numerics.Fit.Line(times, earlier);
        var (usual, count) = (level + slope * table.Times[^1], earlier.Length);
        var scatter = times
            .Zip(earlier, (t, ratio) => Math.Pow(ratio - level - slope * t, 2))
            .Sum();
        var reach = Math.Pow(table.Times[^1] - times.Mean(), 2) / times.PopulationVariance();
        var error = Math.Sqrt(scatter / (count - 2) * (1 + (1 + reach) / count));
        return
            ratios[^1] < 0.9 * usual
            && ratios[^1] - usual < error * StudentT.InvCDF(0, 1, count - 2, FalseAlarm)
            ? $"has {100 * ratios[^1] / usual:F0}% of the claims that earlier years point to"
            : null;
    }
}
