using CopulaService.Domain.Distributions.Fitting;
using CopulaService.Domain.Fitting.Recorded;
using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Fitting.Shocks;

/// <summary>
/// One peril's claims in each row, and what the row expects when its rate is multiplied by a
/// factor. The rates come from exposure, predictions and terms, and know no year or region.
/// </summary>
internal sealed class ClaimRates
{
    // Stands in for the infinite rate of a certain claim.
    private const double CertainRate = 1000;
    private const int MostIterations = 100;

    private readonly YearTable _table;
    private readonly double[] _rates;

    // The chance that a loss passes the row's deductible; null if there are no deductibles.
    private readonly double[]? _shares;

    public ClaimRates(YearTable table, int peril, Work work)
    {
        var book = (_table = table).Book;
        var losses = Losses = book.Recorded(peril)
            ?? new(book.Losses[peril], book.Exposures, book.Predictions?[peril] ?? new(), new());
        Claims = table.CellTotals(ClaimsOf);
        var laws = losses.Recording.Deductibles is null
            ? null
            : new RecordedFitter(book.Perils[peril], losses)
                .Fit(book.SeverityChoiceOf(peril), work.Cancellation)
                .Rows;
        var usual = laws is null
            ? Average()
            : laws.Marginal.Frequency?.Mean ?? laws.Marginal.ClaimProbability;
        _rates = new double[book.Rows];
        foreach (var row in losses.ObservedRows)
        {
            var own = losses.PredictedRates?[row] ?? usual;
            _rates[row] =
                losses.Exposure(row)
                * (
                    IsCount ? own
                    : own < 1 ? -Log1p(-own)
                    : CertainRate
                );
        }

        _shares = laws
            ?.ExpectedCounts.Select(
                (paid, row) => paid > 0 && _rates[row] > 0 ? Math.Min(paid / At(row, 1).Mean, 1) : 0
            )
            .ToArray();
    }

    public RecordedLosses Losses { get; }

    /// <summary>Whether a row counts its claims, or only says whether it had any.</summary>
    public bool IsCount => Losses.IsCompound;

    /// <summary>Each cell's number of claims.</summary>
    public double[] Claims { get; }

    public double ClaimsOf(int row) => double.IsNaN(Losses.Paid[row]) ? 0 : Losses.Count(row);

    /// <summary>A row's ground-up rate. It is 0 if the row was not observed.</summary>
    public double RateOf(int row) => _rates[row];

    /// <summary>
    /// A row's expected claims, and their slope against the logarithm of the factor.
    /// </summary>
    public (double Mean, double Slope) At(int row, double factor)
    {
        var (rate, share) = (_rates[row] * factor, _shares?[row] ?? 1);
        if (IsCount)
        {
            return (share * rate, share * rate);
        }

        var none = Math.Exp(-rate);
        return (share * (rate < 1e-6 ? rate : 1 - none), share * rate * none);
    }

    /// <summary>The same, summed over a cell.</summary>
    public (double Mean, double Slope) InCell(int cell, double factor)
    {
        var (mean, slope) = (0.0, 0.0);
        foreach (var row in _table.Cells[cell].Rows)
        {
            var own = At(row, factor);
            (mean, slope) = (mean + own.Mean, slope + own.Slope);
        }

        return (mean, slope);
    }

    /// <summary>The most claims that these cells could expect, at any factor.</summary>
    public double Ceiling(int[] cells) =>
        IsCount
            ? double.PositiveInfinity
            : cells.Sum(cell =>
                _table.Cells[cell].Rows.Sum(row => _rates[row] > 0 ? _shares?[row] ?? 1 : 0)
            );

    /// <summary>
    /// What these cells' factors must be multiplied by, for them to expect the claims that they
    /// had. If every row claimed, they expect a little fewer.
    /// </summary>
    public double IndexOf(int[] cells, Func<int, double> factorOf)
    {
        var ceiling = Ceiling(cells);
        var target = Math.Min(
            cells.Sum(cell => Claims[cell]),
            Math.Max(ceiling - 0.25, 0.75 * ceiling)
        );
        if (target == 0)
        {
            return 0;
        }

        // Expected claims are concave in the index, so Newton's method rises steadily to the root.
        var index =
            target
            / cells.Sum(cell => factorOf(cell) * _table.Cells[cell].Rows.Sum(row => _rates[row]));
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            var sums = Array.ConvertAll(cells, cell => InCell(cell, index * factorOf(cell)));
            var step = (target - sums.Sum(sum => sum.Mean)) / sums.Sum(sum => sum.Slope);
            if (!(step is > 1e-9 and < double.PositiveInfinity))
            {
                break;
            }

            index *= 1 + step;
        }

        return index;
    }

    private double Average()
    {
        if (IsCount)
        {
            return Claims.Sum() / RecordedLosses.Total(Losses.ObservedRows, Losses.Exposure);
        }

        var (amounts, exposures) = Unobserved.Without(Losses.Paid, Losses.Exposures);
        return Losses.PaidRows.Length == 0
            ? 0
            : MarginalFitter.ClaimProbability(amounts, exposures);
    }
}
