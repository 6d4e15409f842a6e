using CopulaService.Domain.Numerics;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Uncertainty;

/// <summary>
/// How far a quote could be from the truth, because its model was fitted to limited data. Each
/// interval is [low, high]. It is null if its figure is, and an infinite end is null.
/// </summary>
/// <param name="Confidence">How often such an interval holds the truth.</param>
/// <param name="Replicates">The number of refits behind the intervals.</param>
/// <param name="LoadingFactor">For loadingFactor.</param>
/// <param name="FactorOnAdditive">For factorOnAdditive.</param>
/// <param name="ExpectedPayout">For expectedPayout.</param>
/// <param name="IndependentPayout">For independentPayout.</param>
/// <param name="AdditivePayout">For additivePayout.</param>
/// <param name="DependenceLoading">For dependenceLoading.</param>
internal sealed record QuoteIntervals(
    double Confidence,
    int Replicates,
    double?[]? LoadingFactor,
    double?[]? FactorOnAdditive,
    double?[]? ExpectedPayout,
    double?[]? IndependentPayout,
    double?[]? AdditivePayout,
    double?[]? DependenceLoading
);

/// <summary>Gives a quote its intervals, by pricing it under each replicate.</summary>
internal sealed class QuoteReplicates
{
    private const int Points = 1024;

    private readonly IReadOnlyList<VineModel> _models;
    private readonly Lazy<Pricer> _reference;
    private readonly Pricer?[]? _kept;

    /// <param name="models">The model, and then its replicates.</param>
    /// <param name="keepsPoints">
    /// Whether to keep each replicate's points, which take <see cref="BytesFor"/>, or to draw them
    /// for each quote. The intervals are the same.
    /// </param>
    public QuoteReplicates(IReadOnlyList<VineModel> models, bool keepsPoints)
    {
        _models = models;
        _reference = new(() => Pricer.Rough(models[0], Points, null));
        _kept = keepsPoints ? new Pricer?[_models.Count] : null;
    }

    /// <summary>Whether the next quote has no points to draw.</summary>
    public bool IsPrepared => _kept is not null && !_kept.Contains(null);

    /// <summary>
    /// The memory of every replicate's points, and of the objects that hold them.
    /// </summary>
    public static long BytesFor(int perils, int replicates) =>
        (replicates + 3L) * perils * perils * (Points * (sizeof(double) + sizeof(ushort)) + 128);

    /// <param name="quote">The model's own quote.</param>
    /// <param name="price">Makes that same quote with another pricer.</param>
    public (QuoteIntervals Intervals, IEnumerable<Warning> Warnings) Around(
        Quote quote,
        Func<Pricer, Quote> price,
        double confidence,
        Work work
    )
    {
        var figures = new ReplicateFigures(
            work.Select([.. Enumerable.Range(0, _models.Count)], index =>
                ReplicateFigures.Attempt(6, amounts: 3, () => FiguresOf(price(PricerOf(index))))
            ),
            confidence
        );
        var (payoutError, factorError) = (
            quote.ExpectedPayoutStandardError,
            quote.StandardError ?? 0
        );
        var intervals = new QuoteIntervals(
            confidence,
            figures.Replicates,
            LoadingFactor: Factor(3, quote.LoadingFactor, factorError),
            FactorOnAdditive: Factor(4, quote.FactorOnAdditive, payoutError / quote.AdditivePayout),
            ExpectedPayout: figures.Interval(0, new(quote.ExpectedPayout, payoutError)),
            IndependentPayout: figures.Interval(1, new(quote.IndependentPayout)),
            AdditivePayout: figures.Interval(2, new(quote.AdditivePayout)),
            DependenceLoading: figures.Interval(
                5,
                new(quote.DependenceLoading, factorError * quote.IndependentPayout),
                range: Bounds.Finite
            )
        );
        // With no bundling effect, the terms make the factor 1 under any vine.
        return (
            intervals,
            figures.Warnings.Concat(
                quote.BundlingEffect == 0 ? [] : figures.IndependenceWarnings(3)
            )
        );

        double?[]? Factor(int figure, double? value, double error) =>
            figures.Interval(
                figure,
                value is { } known ? new Estimate(known, error) : null,
                neutral: 1
            );
    }

    private static double[] FiguresOf(Quote quote) =>
        [
            quote.ExpectedPayout,
            quote.IndependentPayout,
            quote.AdditivePayout,
            quote.LoadingFactor ?? double.NaN,
            quote.FactorOnAdditive ?? double.NaN,
            quote.DependenceLoading,
        ];

    // Two requests may both prepare a replicate. They get the same points, so either may be kept.
    private Pricer PricerOf(int index) =>
        _kept is null ? Prepare(index) : _kept[index] ??= Prepare(index);

    private Pricer Prepare(int index) =>
        index == 0 ? _reference.Value : Pricer.Rough(_models[index], Points, _reference.Value);
}
