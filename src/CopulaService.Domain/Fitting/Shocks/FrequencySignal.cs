using CopulaService.Domain.Shocks;

namespace CopulaService.Domain.Fitting.Shocks;

/// <summary>
/// A peril's claims against those expected. Levels and the trend multiply the rows' rates, and are
/// fitted so that each region, and the early and late years, expect the claims that they had.
/// </summary>
internal sealed class FrequencySignal : ShockSignal
{
    private const int MostIterations = 60;

    // If all claims fall in the first or last year, the best trend is infinite. This bounds the
    // logarithm of its effect from the middle of the period to either end.
    private const double MostDrift = 4;

    private readonly ClaimRates _rates;
    private readonly double[] _factors;

    // The rate of a typical row, by which its chance of a claim bends. A count does not bend.
    private readonly double _usualRate;

    public FrequencySignal(YearTable table, ClaimRates rates)
    {
        _rates = rates;

        // A region in which no row claims, or every row does, says nothing about its years.
        var levels = Array.ConvertAll(table.CellsOfRegion, cells =>
            cells.Sum(c => Claims[c]) < rates.Ceiling(cells) ? rates.IndexOf(cells, _ => 1) : 0
        );
        var (slope, steepest) = (0.0, MostDrift / table.Times[^1]);
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            var sums = Factors().Select((factor, c) => rates.InCell(c, factor)).ToArray();
            var weights = Array.ConvertAll(sums, sum => sum.Slope);
            var gaps = table.ByCell(c =>
                weights[c] > 0 ? (Claims[c] - sums[c].Mean) / weights[c] : 0
            );
            var turn = Math.Clamp(table.Regress(gaps, weights).Slope, -steepest / 4, steepest / 4);
            turn = Math.Clamp(slope + turn, -steepest, steepest) - slope;
            var steps = table.RegionMeans(c => gaps[c] - turn * table.TimeOf(c), weights);
            levels =
            [
                .. levels.Zip(steps, (level, step) => level * Math.Exp(Math.Clamp(step, -1, 1))),
            ];
            slope += turn;
            if (Math.Abs(turn) < 1e-7 * steepest && steps.Max(Math.Abs) < 1e-6)
            {
                break;
            }
        }

        (_factors, Slope) = (Factors(), slope);
        var factorOfRow = table.ByRow(_factors);
        RowResidual[] rows = [.. factorOfRow.Select(Residual)];
        Cells = new(table, rows);
        _usualRate = rates.IsCount
            ? 0
            : table.CellTotals(row => rows[row].Slope * rates.RateOf(row) * factorOfRow[row]).Sum()
                / Cells.Slopes.Sum();
        Levels = RelativeLevels(table, levels);

        double[] Factors() =>
            table.ByCell(c => levels[table.Cells[c].Region] * Math.Exp(slope * table.TimeOf(c)));
    }

    public override CellResiduals Cells { get; }

    public override double[] Claims => _rates.Claims;

    public override double Slope { get; }

    public override double?[] Levels { get; }

    public override bool IsRatio => true;

    public override double Significance => 0.05;

    /// <summary>The claims that the levels and the trend expect of these cells.</summary>
    public double Expected(int[] cells) =>
        cells.Sum(c => _factors[c] > 0 ? _rates.InCell(c, _factors[c]).Mean : Claims[c]);

    public override double IndexOf(int[] cells) =>
        _rates.IndexOf(Array.FindAll(cells, c => _factors[c] > 0), c => _factors[c]);

    public override Shock ShockOf(ShockFamily family, double national, double regional) =>
        ChanceVariances.ShockOf(family, _usualRate, national, regional);

    public override double Kurtosis(ShockFamily family, double variance) =>
        family == ShockFamily.Gamma ? 6 * variance : variance * (16 + 15 * variance);

    private RowResidual Residual(double factor, int row)
    {
        var (mean, slope) = _rates.At(row, factor);
        return mean > 0
            ? new(_rates.ClaimsOf(row) - mean, slope, _rates.IsCount ? mean : mean * (1 - mean))
            : default;
    }

    private double?[] RelativeLevels(YearTable table, double[] levels)
    {
        var rates = table.CellTotals(_rates.RateOf);
        var volumes = Array.ConvertAll(table.CellsOfRegion, cells =>
            cells.Sum(c => Claims[c]) < _rates.Ceiling(cells) ? cells.Sum(c => rates[c]) : 0
        );
        var mean = levels.Zip(volumes, (level, volume) => level * volume).Sum() / volumes.Sum();
        return
        [
            .. levels.Zip(volumes, (level, volume) => volume > 0 ? level / mean : (double?)null),
        ];
    }
}
