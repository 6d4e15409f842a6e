using CopulaService.Domain.Fitting.Recorded;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Fitting;

/// <summary>
/// Draws books of the same size from a book's rows, with replacement. The rows are first sorted by
/// their values, so that a draw depends on neither their order nor that of the columns.
/// </summary>
internal sealed class Resampler(LossBook book)
{
    private readonly int[] _sorted = SortedRows(book);

    /// <summary>The rows in an order that depends only on their values.</summary>
    public static int[] SortedRows(LossBook book) =>
        Enumerable
            .Range(0, book.Perils.Count)
            .OrderBy(peril => book.Perils[peril], StringComparer.Ordinal)
            .SelectMany(peril => ColumnsOf(book, peril))
            .Append(book.Exposures)
            .OfType<double[]>()
            .Select(column => Codes.Of(Array.ConvertAll(column, x => double.IsNaN(x) ? -1 : x)))
            .Aggregate((codes, next) => codes.ThenBy(next))
            .SortedRows();

    public LossBook Draw(RandomStream random)
    {
        var times = new int[book.Rows];
        for (var draw = 0; draw < book.Rows; draw++)
        {
            times[random.NextIndex(book.Rows)]++;
        }

        var (rows, copies) = (new int[book.Rows], new bool[book.Rows]);
        for (int place = 0, next = 0; place < times.Length; place++)
        {
            for (var copy = 0; copy < times[place]; copy++, next++)
            {
                (rows[next], copies[next]) = (_sorted[place], copy > 0);
            }
        }

        return new(
            book.Perils,
            [.. book.Losses.Select(column => column.At(rows))],
            book.Exposures?.At(rows),
            book.Predictions?.Select(peril => At(peril, rows)).ToList()
        )
        {
            Recordings = book.Recordings.ToDictionary(
                peril => peril.Key,
                peril => At(peril.Value, rows)
            ),
            Severities = book.Severities,
            Copies = copies,
        };
    }

    private static double[]?[] ColumnsOf(LossBook book, int peril)
    {
        var predicted = book.Predictions?[peril];
        var recorded = book.Recordings.GetValueOrDefault(book.Perils[peril]);
        return
        [
            book.Losses[peril],
            predicted?.ClaimProbabilities,
            predicted?.MeanSeverities,
            predicted?.ClaimFrequencies,
            predicted?.MeanClaimSizes,
            predicted?.RateIndices,
            recorded?.Counts,
            recorded?.Deductibles,
            recorded?.Limits,
            recorded?.Payments?.Select(listed => listed?.DefaultIfEmpty().Max() ?? 0).ToArray(),
        ];
    }

    private static Predictions At(Predictions peril, int[] rows) =>
        new(
            peril.ClaimProbabilities?.At(rows),
            peril.MeanSeverities?.At(rows),
            peril.ClaimFrequencies?.At(rows),
            peril.MeanClaimSizes?.At(rows)
        )
        {
            RateIndices = peril.RateIndices?.At(rows),
        };

    private static Recording At(Recording peril, int[] rows) =>
        new(
            peril.Counts?.At(rows),
            peril.Deductibles?.At(rows),
            peril.Limits?.At(rows),
            peril.Payments?.At(rows)
        );
}
