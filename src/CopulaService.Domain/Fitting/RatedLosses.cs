using CopulaService.Domain.Distributions;
using CopulaService.Domain.Distributions.Fitting;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Fitting;

/// <summary>
/// One peril's losses relative to a rating model's predictions. What remains is the variation that
/// the rating factors do not explain.
/// </summary>
internal sealed class RatedLosses : IRowRanks
{
    private readonly double[] _losses;
    private readonly double[] _chances;

    public RatedLosses(double[] losses, double[]? exposures, Predictions predictions)
    {
        _losses = losses;
        var (observed, observedExposures) = Unobserved.Without(losses, exposures);

        // A row that was not observed may have no prediction.
        var average =
            predictions.ClaimProbabilities is null || observed.Length < losses.Length
                ? MarginalFitter.ClaimProbability(observed, observedExposures)
                : 0;
        _chances =
        [
            .. losses.Select(
                (_, row) =>
                    Marginal.ChanceOver(
                        predictions.ClaimProbabilities?[row] is { } own && !double.IsNaN(own)
                            ? own
                            : average,
                        (exposures?[row] ?? 1) * (predictions.RateIndices?[row] ?? 1)
                    )
            ),
        ];
        Adjusted = losses;
        if (predictions.MeanSeverities is { } means)
        {
            // Sorted, so that the sums do not depend on the order of the rows.
            double[] ratios = [.. losses.Zip(means, (loss, mean) => loss / mean)];
            var total = RadixSort.Sorted(observed).Sum();
            var scale =
                total > 0
                    ? total / RadixSort.Sorted(Unobserved.Without(ratios, null).Amounts).Sum()
                    : 1;
            Adjusted = Array.ConvertAll(ratios, ratio => ratio * scale);
        }
    }

    /// <summary>
    /// Each loss divided by its predicted mean severity, then scaled so that the book's total is
    /// unchanged. The stored severity is fitted to these, and a policy's prediction rescales it.
    /// </summary>
    public double[] Adjusted { get; }

    /// <inheritdoc cref="LossBook.Copies"/>
    public bool[]? Copies { get; init; }

    /// <summary>Each row's chance of a claim over its own exposure.</summary>
    public double[] Chances => _chances;

    /// <summary>
    /// Each row's rank under its own predictions. Let q be its claim probability and m its
    /// predicted mean severity. No claim is the interval [0, 1 − q]. A loss y has the rank
    /// 1 − q + q·G(y/m), where G is the empirical cdf of y/m among the claims.
    /// </summary>
    public IntervalColumn Residuals()
    {
        double[] claims = [.. Adjusted.Where((_, row) => _losses[row] > 0)];
        var ranks = IntervalColumn.Rank(
            Codes.Of(claims),
            RowWeights.Equal(claims.Length).Values,
            Copies?.Where((_, row) => _losses[row] > 0).ToArray()
        );
        return RowIntervals.Of(_losses, _chances, claim =>
            (ranks.Lower[ranks.Codes.OfRow[claim]], ranks.Upper[ranks.Codes.OfRow[claim]])
        );
    }

    public IEnumerable<Warning> Warnings(string peril)
    {
        if (RowIntervals.MissedClaims(_losses, _chances) is var (observed, expected))
        {
            yield return new(
                "predictions-miss",
                $"'{peril}' has {observed} claims where its predictions expect {expected:F0}, and "
                    + "the gap can pass for dependence. "
                    + "Check that claim probabilities are per unit of exposure."
            );
        }
    }
}
