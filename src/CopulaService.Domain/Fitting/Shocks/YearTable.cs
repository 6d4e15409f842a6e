using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Fitting.Shocks;

/// <summary>A column of labels, such as years or regions.</summary>
/// <param name="Names">The distinct labels, in order.</param>
/// <param name="OfRow">Each row's place in the names.</param>
internal sealed record RowLabels(string[] Names, int[] OfRow);

/// <summary>Each row's year and region.</summary>
/// <param name="Times">Where each year lies in time, in ascending order.</param>
/// <param name="Regions">Null if the book is one region.</param>
internal sealed record YearsAndRegions(RowLabels Years, double[] Times, RowLabels? Regions)
{
    /// <summary>Whether the years are text, and were put in the order of their names.</summary>
    public bool IsOrderAssumed { get; init; }
}

/// <summary>The rows of one year in one region.</summary>
internal sealed record YearCell(int Year, int Region, int[] Rows);

/// <summary>
/// A book's rows, grouped by year and region. A cell's rows are sorted by their values, so that no
/// sum depends on the order of the file.
/// </summary>
internal sealed class YearTable
{
    public const int MostYears = 100;
    public const int MostCells = 100_000;

    public YearTable(LossBook book)
    {
        var labels = book.Years!;
        book.RequireRows("usable rows");
        book.RequireAmounts();
        (Book, Years, Regions) = (book, labels.Years.Names, labels.Regions?.Names);
        RequireSize();
        var (first, last) = (labels.Times[0], labels.Times[^1]);
        Times = Array.ConvertAll(labels.Times, time => time - (first / 2 + last / 2));
        var keys = new Codes(labels.Years.OfRow, Years.Length).ThenBy(
            new(labels.Regions?.OfRow ?? new int[book.Rows], RegionCount)
        );
        Cells =
        [
            .. from row in keys.SortedRows(Resampler.SortedRows(book))
            group row by keys.OfRow[row] into cell
            let any = cell.First()
            select new YearCell(
                labels.Years.OfRow[any],
                labels.Regions?.OfRow[any] ?? 0,
                [.. cell]
            ),
        ];
        CellsOfYear = CellsBy(cell => cell.Year, Years.Length);
        CellsOfRegion = CellsBy(cell => cell.Region, RegionCount);
    }

    public LossBook Book { get; }

    public string[] Years { get; }

    /// <summary>Null if no column gave them.</summary>
    public string[]? Regions { get; }

    public int RegionCount => Regions?.Length ?? 1;

    /// <summary>Each year's time from the middle of the period.</summary>
    public double[] Times { get; }

    /// <summary>The cells that have a row, by year and then by region.</summary>
    public YearCell[] Cells { get; }

    public int[][] CellsOfYear { get; }

    public int[][] CellsOfRegion { get; }

    public double TimeOf(int cell) => Times[Cells[cell].Year];

    public double[] ByCell(Func<int, double> value) =>
        [.. Enumerable.Range(0, Cells.Length).Select(value)];

    public double[] CellTotals(Func<int, double> ofRow) => ByCell(c => Cells[c].Rows.Sum(ofRow));

    /// <summary>A column in which each row has its cell's value.</summary>
    public double[] ByRow(double[] byCell)
    {
        var values = new double[Book.Rows];
        foreach (var (cell, value) in Cells.Zip(byCell))
        {
            Array.ForEach(cell.Rows, row => values[row] = value);
        }

        return values;
    }

    /// <summary>Each cell's value less the weighted mean of its region.</summary>
    public double[] WithinRegions(Func<int, double> value, double[] weights)
    {
        var means = RegionMeans(value, weights);
        return ByCell(cell => value(cell) - means[Cells[cell].Region]);
    }

    /// <summary>A region with no weight has the mean 0.</summary>
    public double[] RegionMeans(Func<int, double> value, double[] weights) =>
        Array.ConvertAll(CellsOfRegion, cells =>
            cells.Sum(cell => weights[cell]) is > 0 and var total
                ? cells.Sum(cell => weights[cell] * value(cell)) / total
                : 0
        );

    /// <summary>A level for each region and one slope in time, by weighted least squares.</summary>
    public (double[] Levels, double Slope) Regress(double[] values, double[] weights)
    {
        var times = WithinRegions(TimeOf, weights);
        var spread = ByCell(cell => weights[cell] * times[cell] * times[cell]).Sum();
        var slope =
            spread > 1e-12 * weights.Sum() * Times[0] * Times[0]
                ? ByCell(cell => weights[cell] * times[cell] * values[cell]).Sum() / spread
                : 0;
        return (RegionMeans(cell => values[cell] - slope * TimeOf(cell), weights), slope);
    }

    private int[][] CellsBy(Func<YearCell, int> key, int count)
    {
        var groups = Enumerable.Range(0, Cells.Length).ToLookup(cell => key(Cells[cell]));
        return [.. Enumerable.Range(0, count).Select(group => groups[group].ToArray())];
    }

    private void RequireSize()
    {
        if (Years.Length > MostYears)
        {
            throw ProblemException.Impossible(
                "limit-exceeded",
                "year",
                $"The column has {Years.Length} different values, and at most {MostYears} years "
                    + "can be used. If it holds dates, give a column of their years."
            );
        }

        if ((long)Years.Length * RegionCount > MostCells)
        {
            throw ProblemException.Impossible(
                "limit-exceeded",
                "region",
                $"{Years.Length} years of {RegionCount} regions make more than {MostCells} "
                    + "cells. Group the regions into larger ones."
            );
        }
    }
}
