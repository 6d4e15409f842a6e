namespace CopulaService.Domain.Fitting.Shocks;

/// <summary>
/// The variance of a peril's cells, split into a national part and a regional one.
/// </summary>
/// <param name="Regional">Null if no two regions can be compared.</param>
/// <param name="Weights">The inverse of each cell's variance about its year.</param>
internal sealed record VarianceSplit(
    CellResiduals Cells,
    VariancePart National,
    VariancePart? Regional,
    double[] Weights
)
{
    // Each round takes its weights from the variances of the one before.
    private const int Rounds = 4;

    /// <summary>The smaller of the two parts' p-values, allowing for there being two.</summary>
    public double PValue =>
        Regional is null
            ? National.PValue
            : Math.Min(2 * Math.Min(National.PValue, Regional.PValue), 1);

    /// <summary>Null if the cells cannot tell years from regions, or shocks from noise.</summary>
    /// <param name="isRatio">Whether the cells were divided by their region's level.</param>
    public static VarianceSplit? Of(CellResiduals cells, bool isRatio)
    {
        var (table, values) = (cells.Table, cells.Values);
        VarianceSplit? split = null;
        for (var round = 0; round < Rounds && cells.HasScatter; round++)
        {
            var guess = split?.Regional?.Variance ?? 0;
            var weights = table.ByCell(c =>
                cells.Slopes[c] > 0 ? 1 / Math.Max(guess + cells.UsualNoise[c], 1e-12) : 0
            );
            var shown = isRatio ? SharesShown(cells, guess) : table.ByCell(_ => 1);
            var contrasts = new YearContrasts(table, weights);
            var regional = contrasts.Regional(values, values, cells.Noise, shown);

            // A negative estimate keeps the national one unbiased, but must not cancel all noise.
            var local = regional is null ? 0 : Math.Max(regional.Excess, -0.75 * regional.Noise);
            var national = contrasts.National(
                values,
                values,
                table.ByCell(c => cells.Noise[c] + shown[c] * local),
                split?.National.Variance ?? 0
            );
            if (national is null)
            {
                return null;
            }

            split = new(
                cells,
                new(national, regional?.Freedom ?? cells.Freedom),
                regional is null ? null : new(regional, cells.Freedom),
                weights
            );
        }

        return split;
    }

    /// <summary>
    /// The standard error of the slope in time, which the shocks make far less sure.
    /// </summary>
    public double SlopeError()
    {
        var table = Cells.Table;
        var times = table.WithinRegions(table.TimeOf, Cells.Slopes);
        var pulls = table.ByCell(c => Cells.Slopes[c] * times[c]);
        var variance =
            National.Variance * table.CellsOfYear.Sum(year => Math.Pow(year.Sum(c => pulls[c]), 2))
            + table
                .ByCell(c =>
                    pulls[c] * pulls[c] * (Cells.UsualNoise[c] + (Regional?.Variance ?? 0))
                )
                .Sum();
        return Math.Sqrt(variance) / table.ByCell(c => pulls[c] * times[c]).Sum();
    }

    // A region's level comes from its own claims, and so hides some of its shocks. With n claims
    // the region shows (n − 1)/n of their variance, and with one claim it shows nothing.
    private static double[] SharesShown(CellResiduals cells, double regional)
    {
        var shares = Array.ConvertAll(cells.Table.CellsOfRegion, region =>
            region.Sum(c => cells.Slopes[c]) is > 0 and var total
                ? Math.Max(1 - cells.Pooled(region).Noise, 0)
                    / (1 + regional * region.Sum(c => Math.Pow(cells.Slopes[c] / total, 2)))
                : 0
        );
        return cells.Table.ByCell(c => shares[cells.Table.Cells[c].Region]);
    }
}
