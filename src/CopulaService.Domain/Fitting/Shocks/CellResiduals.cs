namespace CopulaService.Domain.Fitting.Shocks;

/// <summary>What a row had, less what it expected.</summary>
/// <param name="Slope">How much a small shock moves it. 0 for a row that says nothing.</param>
/// <param name="Variance">Its variance, up to a factor that all rows share.</param>
internal readonly record struct RowResidual(double Value, double Slope, double Variance);

/// <summary>
/// How far each cell lies from what its rows expected, in units of the shock, and how much of that
/// is sampling noise. The noise is measured from the scatter of the cell's own rows, so it allows
/// for overdispersed counts and, between two perils, for the rows that claim on both.
/// </summary>
internal sealed class CellResiduals
{
    // A cell whose slope is less than this expects next to nothing.
    private const double LeastSlope = 1e-9;

    // A cell that one row dominates cannot show its own scatter, and takes the book's.
    private const double MostConcentration = 0.6;

    private readonly RowResidual[] _rows;
    private readonly double[] _variances;

    public CellResiduals(YearTable table, RowResidual[] rows)
    {
        (Table, _rows) = (table, rows);
        Slopes = Array.ConvertAll(table.CellTotals(row => rows[row].Slope), slope =>
            slope > LeastSlope ? slope : 0
        );
        var (sums, variances) = (
            table.CellTotals(row => rows[row].Value),
            table.CellTotals(row => rows[row].Variance)
        );
        Values = table.ByCell(c => Slopes[c] > 0 ? sums[c] / Slopes[c] : 0);
        _variances = table.ByCell(c => Slopes[c] > 0 ? variances[c] / Slopes[c] / Slopes[c] : 0);
        (Noise, var dispersion) = Scatter(this);
        UsualNoise = Array.ConvertAll(_variances, variance => variance * dispersion);
        HasScatter = dispersion > 1e-12;
        Freedom = table.CellTotals(row => rows[row].Slope > 0 ? 1 : 0).Sum(n => Math.Max(n - 1, 0));
    }

    public YearTable Table { get; }

    /// <summary>Each cell's total slope: about its expected claims. 0 if it says nothing.</summary>
    public double[] Slopes { get; }

    public double[] Values { get; }

    /// <summary>An unbiased estimate of each value's sampling variance.</summary>
    public double[] Noise { get; }

    /// <summary>
    /// The same from the whole book's scatter. It does not move with the value, so it can weight
    /// it.
    /// </summary>
    public double[] UsualNoise { get; }

    /// <summary>False if no cell has rows that differ, so that the noise is unknown.</summary>
    public bool HasScatter { get; }

    /// <summary>The degrees of freedom within the cells.</summary>
    public double Freedom { get; }

    /// <summary>The sampling covariance of each cell's value with another peril's.</summary>
    public double[] NoiseWith(CellResiduals other) => Scatter(other).Noise;

    /// <summary>The mean value of these cells, with its sampling variance.</summary>
    public (double Value, double Noise) Pooled(int[] cells) =>
        cells.Sum(c => Slopes[c]) is > 0 and var total
            ? (
                cells.Sum(c => Slopes[c] * Values[c]) / total,
                cells.Sum(c => Slopes[c] * Slopes[c] * UsualNoise[c]) / (total * total)
            )
            : (0, double.PositiveInfinity);

    private (double[] Noise, double Dispersion) Scatter(CellResiduals other)
    {
        var noise = new double[Slopes.Length];
        var (observed, usual) = (0.0, 0.0);
        foreach (var (c, cell) in Table.Cells.Index())
        {
            var scale = Slopes[c] * other.Slopes[c];
            if (scale == 0)
            {
                continue;
            }

            var (products, overlap) = (0.0, 0.0);
            foreach (var row in cell.Rows)
            {
                products += _rows[row].Value * other._rows[row].Value;
                overlap += _rows[row].Slope * other._rows[row].Slope;
            }

            var scatter = products - Values[c] * other.Values[c] * overlap;
            noise[c] =
                overlap > MostConcentration * scale ? double.NaN : scatter / (scale - overlap);
            if (overlap < (1 - 1e-9) * scale)
            {
                (observed, usual) = (observed + scatter, usual + Usual(c) * (scale - overlap));
            }
        }

        var dispersion = usual > 0 ? observed / usual : 0;
        return (
            Table.ByCell(c => double.IsNaN(noise[c]) ? dispersion * Usual(c) : noise[c]),
            dispersion
        );

        double Usual(int cell) => Math.Sqrt(_variances[cell] * other._variances[cell]);
    }
}
