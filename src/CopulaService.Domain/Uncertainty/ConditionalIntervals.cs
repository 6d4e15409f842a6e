using CopulaService.Domain.Numerics;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Uncertainty;

/// <summary>
/// How far a conditional expectation could be from the truth, because its model was fitted to
/// limited data. Each interval is [low, high]. It is null if its figure is, and an infinite end is
/// null.
/// </summary>
/// <param name="Confidence">How often such an interval holds the truth.</param>
/// <param name="Replicates">The number of refits behind the intervals.</param>
/// <param name="LoadingFactor">For loadingFactor.</param>
/// <param name="ConditionalMean">For conditionalMean.</param>
/// <param name="UnconditionalMean">For unconditionalMean.</param>
/// <param name="EventProbability">For eventProbability.</param>
internal sealed record ConditionalIntervals(
    double Confidence,
    int Replicates,
    double?[]? LoadingFactor,
    double?[]? ConditionalMean,
    double?[]? UnconditionalMean,
    double?[]? EventProbability
)
{
    /// <summary>
    /// The relative error at which a replicate's integral stops. It is small beside the spread of
    /// the replicates, and they share much of it.
    /// </summary>
    public const double GoodEnough = 0.02;

    /// <param name="models">The model, and then its replicates.</param>
    /// <param name="ask">Puts the same question to another model.</param>
    public static (ConditionalIntervals Intervals, IEnumerable<Warning> Warnings) Around(
        ConditionalExpectation result,
        IReadOnlyList<VineModel> models,
        Func<VineModel, ConditionalQuery> ask,
        double confidence,
        Work work
    )
    {
        var figures = new ReplicateFigures(
            work.Select(models, model =>
                ReplicateFigures.Attempt(4, amounts: 2, () =>
                    FiguresOf(ask(model).Integrate(null, work.Cancellation))
                )
            ),
            confidence
        );
        var error = result.StandardError ?? 0;
        var intervals = new ConditionalIntervals(
            confidence,
            figures.Replicates,
            figures.Interval(
                2,
                result.LoadingFactor is { } factor ? new Estimate(factor, error) : null,
                neutral: 1
            ),
            figures.Interval(0, new(result.ConditionalMean, error * result.UnconditionalMean)),
            figures.Interval(1, new(result.UnconditionalMean)),
            figures.Interval(3, new(result.EventProbability), range: Bounds.Unit)
        );
        return (intervals, figures.Warnings.Concat(figures.IndependenceWarnings(2)));
    }

    private static double[] FiguresOf(ConditionalExpectation result) =>
        [
            result.ConditionalMean,
            result.UnconditionalMean,
            result.LoadingFactor ?? double.NaN,
            result.EventProbability,
        ];
}
