using CopulaService.Domain.Fitting.Recorded;
using CopulaService.Domain.Shocks;

namespace CopulaService.Domain.Fitting.Shocks;

/// <summary>The logarithms of a peril's amounts, less each region's level and the trend.</summary>
internal sealed class SeveritySignal : ShockSignal
{
    public SeveritySignal(YearTable table, RecordedLosses losses)
    {
        var rows = LogAmounts.Of(losses);
        var raw = new CellResiduals(table, rows);
        var (levels, slope) = table.Regress(raw.Values, raw.Slopes);
        var effects = table.ByCell(c => levels[table.Cells[c].Region] + slope * table.TimeOf(c));
        (Cells, Slope) = (new(table, rows.Less(table, effects)), slope);
        var claims = Array.ConvertAll(table.CellsOfRegion, cells => cells.Sum(c => Claims[c]));
        var mean = levels.Zip(claims, (level, count) => level * count).Sum() / claims.Sum();
        Levels =
        [
            .. levels.Zip(claims, (level, count) =>
                count > 0 ? Math.Exp(level - mean) : (double?)null
            ),
        ];
    }

    public override CellResiduals Cells { get; }

    public override double[] Claims => Cells.Slopes;

    public override double Slope { get; }

    public override double?[] Levels { get; }

    public override bool IsRatio => false;

    public override double Significance => 0.01;

    public override double IndexOf(int[] cells) => Math.Exp(Cells.Pooled(cells).Value);

    public override Shock ShockOf(ShockFamily family, double national, double regional) =>
        ChanceVariances.Of(family, SquaredCv(family, national), SquaredCv(family, regional));

    public override double Kurtosis(ShockFamily family, double variance) =>
        family == ShockFamily.Gamma ? 2 * variance : 0;

    private static double SquaredCv(ShockFamily family, double varianceOfLog)
    {
        if (family == ShockFamily.Lognormal)
        {
            return Math.Exp(varianceOfLog) - 1;
        }

        // The logarithm of a gamma has the variance ψ′(1/cv²), which lies between cv² and cv² +
        // cv⁴.
        var squared = varianceOfLog;
        for (var iteration = 0; iteration < 30 && squared > 0; iteration++)
        {
            squared *= Math.Sqrt(varianceOfLog / Trigamma(1 / squared));
        }

        return squared;
    }

    private static double Trigamma(double x) =>
        x < 10 ? 1 / (x * x) + Trigamma(x + 1) : (1 + (0.5 + 1 / (6 * x)) / x) / x;
}
