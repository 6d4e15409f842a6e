using CopulaService.Api.Kinds.Vines;
using CopulaService.Api.Platform.Operations;
using CopulaService.Api.Platform.Versions;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Registry;

namespace CopulaService.Api.Features.Pricing;

/// <summary>
/// Adds intervals to a quote. That waits for a turn only if it is slow, as it is until the
/// replicates have been prepared. It never needs a job, since a quote cannot be one.
/// </summary>
internal sealed class QuoteWithIntervals(ReplicateCache cache, OperationRunner runner)
{
    // A replicate has an eighth of the points, but the same tables.
    private const double ShareOfAQuote = 0.5;

    /// <param name="price">Makes the same quote with another pricer.</param>
    public async Task<QuoteResponse> AnswerAsync(
        ModelVersion version,
        Quote quote,
        Func<Pricer, Quote> price,
        double confidence,
        CancellationToken cancellation
    )
    {
        var replicates = await cache.ForAsync(version, confidence, cancellation);
        var seconds =
            VineCosts
                .Quoting(replicates.Count, replicates.Models[0], hasPolicyTerms: true)
                .SharedSeconds * ShareOfAQuote;
        var plan = Plan.Computing(Cost.None, work =>
            replicates.Quotes.Around(quote, price, confidence, work)
        ) with
        {
            NeedsTurn =
                !replicates.Quotes.IsPrepared
                || seconds > ExpectConditionally.MaxSecondsWithoutTurn,
        };
        var (intervals, warnings) = await runner.ExecuteAsync(plan, new(new("")), cancellation);
        return new(
            ModelUsed.Of(version),
            quote with
            {
                Warnings = [.. quote.Warnings, .. warnings, .. replicates.Warnings],
            }
        )
        {
            Intervals = intervals,
        };
    }
}
