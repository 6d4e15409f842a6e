using CopulaService.Domain.Numerics;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Fitting;

/// <param name="Redraws">How many resamples before it could not be fitted.</param>
internal sealed record Replicate(VineModel Model, int Redraws);

/// <summary>
/// Repeats a whole fit on resampled rows: the marginals, the trees and the families. How far the
/// results differ shows how far the fit itself could be from the truth (the bootstrap). A replicate
/// depends only on the book, the settings, the seed and its own number.
/// </summary>
/// <param name="fitted">The fit to the book itself, from which each search starts.</param>
/// <param name="rival">Trees that every second replicate takes in place of choosing its
/// own.</param>
internal sealed class ReplicateFitter(
    LossBook book,
    VineFitSettings settings,
    FittedVine fitted,
    RivalTrees? rival,
    long seed
)
{
    // A peril with one claim is missing from 37% of resamples, so a book with a few such perils
    // needs many tries.
    private const int MostRedraws = 200;

    // Beyond this many losses, the threads share one replicate at a time, to save memory.
    private const long MostCellsInParallel = 1 << 22;

    private readonly Resampler _resampler = new(book);

    /// <summary>The replicates numbered from <paramref name="first"/>, each converted.</summary>
    public T[] Fit<T>(int first, int count, Func<Replicate, T> convert, Work work)
    {
        var isParallel = (long)book.Rows * book.Perils.Count <= MostCellsInParallel;
        var alone = work with { Threads = 1 };
        var (across, within) = isParallel ? (work, alone) : (alone, work);
        return across.Select([.. Enumerable.Range(first, count)], number =>
            convert(Fit(number, within.Unreported))
        );
    }

    private Replicate Fit(int number, Work work)
    {
        var random = new RandomStream(seed).Substream(number);
        var own =
            rival is not null && number % 2 == 1
                ? rival.Settings with
                {
                    Earlier = rival.Vine.Trials,
                }
                : settings with
                {
                    Earlier = fitted.Trials,
                };
        for (var redraws = 0; ; redraws++)
        {
            try
            {
                return new(_resampler.Draw(random).FitUnchecked(own, work), redraws);
            }
            catch (ProblemException problem) when (redraws == MostRedraws)
            {
                throw ProblemException.Impossible(
                    "cannot-resample",
                    "replicates",
                    $"{MostRedraws} resamples in a row could not be fitted, so the book "
                        + "has too few "
                        + $"claims to show how sure its fit is. In the last: {problem.Reason}"
                );
            }
            catch (ProblemException)
            {
                work.Cancellation.ThrowIfCancellationRequested();
            }
        }
    }
}
