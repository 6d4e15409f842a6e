using CopulaService.Domain.Distributions;
using CopulaService.Domain.Distributions.Fitting.Recorded;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Fitting.Recorded;

/// <summary>
/// One peril's payments, with all that gives each row its own distribution. It holds no estimate:
/// <see cref="RecordedFitter"/> fits a marginal to it, and <see cref="RowLaws"/> applies any
/// marginal to its rows.
/// </summary>
/// <param name="Paid">Each row's total payment; NaN if the row was not observed.</param>
/// <param name="Exposures">Null for one unit each.</param>
internal sealed record RecordedLosses(
    double[] Paid,
    double[]? Exposures,
    Predictions Predictions,
    Recording Recording
)
{
    public bool IsCompound => Recording.Counts is not null;

    public int[] ObservedRows { get; } =
    [.. Enumerable.Range(0, Paid.Length).Where(row => !double.IsNaN(Paid[row]))];

    public int[] PaidRows { get; } =
    [.. Enumerable.Range(0, Paid.Length).Where(row => Paid[row] > 0)];

    /// <summary>
    /// The predicted mean counts if it is compound, and else claim probabilities.
    /// </summary>
    public double[]? PredictedRates =>
        IsCompound ? Predictions.ClaimFrequencies : Predictions.ClaimProbabilities;

    /// <summary>The predicted ground-up means of one claim, or of a year's loss.</summary>
    public double[]? PredictedSizes =>
        IsCompound ? Predictions.MeanClaimSizes : Predictions.MeanSeverities;

    public double Exposure(int row) => Exposures?[row] ?? 1;

    /// <summary>The exposure, times any index of the row's year and region.</summary>
    public double IndexedExposure(int row) => Exposure(row) * (Predictions.RateIndices?[row] ?? 1);

    public double Deductible(int row) => Recording.Deductibles?[row] ?? 0;

    public double Limit(int row) => Recording.Limits?[row] ?? double.PositiveInfinity;

    /// <summary>The number of payments in a row that was observed.</summary>
    public double Count(int row) => Recording.Counts?[row] ?? (Paid[row] > 0 ? 1 : 0);

    /// <summary>The mean predicted size over all payments; 1 if sizes are not predicted.</summary>
    public double UsualSize() =>
        PredictedSizes is { } sizes
            ? Total(PaidRows, row => Count(row) * sizes[row]) / Total(PaidRows, Count)
            : 1;

    /// <summary>How many times larger a row's claims are than those of the usual size.</summary>
    public double Scale(int row, double usualSize) =>
        PredictedSizes?[row] is { } size && !double.IsNaN(size) ? size / usualSize : 1;

    /// <summary>A sum over rows that does not depend on their order.</summary>
    public static double Total(int[] rows, Func<int, double> term) =>
        RadixSort.Sorted(Array.ConvertAll(rows, row => term(row))).Sum();

    /// <summary>What the payments show of the claims, each divided by its row's scale.</summary>
    public IEnumerable<RecordedSize> Sizes(double usualSize)
    {
        foreach (var row in PaidRows)
        {
            var (scale, deductible) = (Scale(row, usualSize), Deductible(row));
            var listed = Recording.Payments?[row];
            foreach (var paid in listed ?? [Paid[row]])
            {
                var from = deductible / scale;
                yield return new(
                    Math.Max((paid + deductible) / scale, Math.BitIncrement(from)),
                    from,
                    paid >= Limit(row),
                    listed is null ? (int)Count(row) : 1
                );
            }
        }
    }

    /// <summary>The amounts that the terms let the book show; null if they hid none.</summary>
    public ObservedRange? Range()
    {
        var from = ObservedRows.Min(Deductible);
        var to = ObservedRows.Max(row => Deductible(row) + Limit(row));
        return Bounds.Amounts.Contains(to) ? new(from, to)
            : from > 0 ? new(from)
            : null;
    }
}
