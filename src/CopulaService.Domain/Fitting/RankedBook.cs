using CopulaService.Domain.Fitting.Recorded;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Fitting;

/// <summary>A peril with counts or terms: its marginal, and its rows' ranks under that.</summary>
internal sealed record RecordedPeril(RecordedFit Fitted, RecordedRanks Ranks);

/// <summary>A book's losses as ranks, which is all that a vine sees of them.</summary>
/// <param name="Rated">
/// Each peril's rows under their own distributions; null if all rows share one.
/// </param>
/// <param name="Recorded">For each peril, its fit if it has counts or terms.</param>
internal sealed record RankedBook(Observations Data, IRowRanks[]? Rated, RecordedPeril?[] Recorded)
{
    public IEnumerable<Warning> PredictionWarnings =>
        (Rated ?? []).SelectMany(
            (peril, i) => (peril as RatedLosses)?.Warnings(Data.Perils[i]) ?? []
        );

    public static RankedBook Of(LossBook book, Work work)
    {
        book.RequireRows("usable rows");
        book.RequireAmounts();
        if (book.Predictions is null && book.Recordings.Count == 0)
        {
            return new(
                Observations.Rank(book.Perils, book.Losses, book.Exposures, work, book.Copies),
                null,
                new RecordedPeril?[book.Perils.Count]
            );
        }

        // Here exposure enters through each row's own distribution, and not as a weight.
        var fits = work.Select(book.Indices, peril =>
            book.Recorded(peril) is { } payments
                ? new RecordedFitter(book.Perils[peril], payments).Fit(
                    book.SeverityChoiceOf(peril),
                    work.Cancellation
                )
                : null
        );
        var recorded = Array.ConvertAll(fits, fit =>
            fit is null ? null : new RecordedPeril(fit, new(fit.Rows, work))
        );
        var rated = work.Select(book.Indices, peril =>
            (IRowRanks?)recorded[peril]?.Ranks
            ?? new RatedLosses(
                book.Losses[peril],
                book.Exposures,
                book.Predictions?[peril] ?? new()
            )
            {
                Copies = book.Copies,
            }
        );
        var residuals = work.Select(rated, peril => peril.Residuals());
        return new(new(book.Perils, residuals, RowWeights.Equal(book.Rows), work), rated, recorded);
    }
}
