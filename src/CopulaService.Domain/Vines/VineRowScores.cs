using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Vines;

/// <summary>Scores a vine, and divides the score among the rows of the data.</summary>
internal static class VineRowScores
{
    /// <param name="weights">The weights by which the data were ranked, or null.</param>
    /// <param name="givenChances">
    /// Each row's chance of a claim, for the perils whose chances do not come from these data.
    /// </param>
    public static (FitScore Score, RowScores Rows) Of(
        Vine vine,
        Observations data,
        double[]? weights,
        IReadOnlyDictionary<string, double[]> givenChances,
        Work work
    )
    {
        var own = new RowLikelihoods(data.RowCounts.Count);
        var score = new VineLikelihood(vine, data).Score(work, own);
        var onOthers = new RankEffects(vine, data, work.Unreported).Sum(givenChances);
        var rows = new RowScores(
            score,
            Array.ConvertAll(data.MergedRowOf, row => own.Values[row] + onOthers[row]),
            weights is null
                ? RowWeights.Equal(data.Weights.Rows)
                : RowWeights.Of(RadixSort.Sorted(weights))
        )
        {
            NumericalVariance = own.Variance,
            NumericalBias = own.Bias,
        };
        return (score, rows);
    }
}
