using CopulaService.Api.Platform.Operations;
using CopulaService.Domain;
using CopulaService.Domain.Fitting;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Uncertainty;

namespace CopulaService.Api.Kinds.Vines;

/// <summary>How sure a vine's own figures are, from its refits on resampled rows.</summary>
/// <param name="Confidence">How often such an interval holds the truth.</param>
/// <param name="Replicates">The number of refits.</param>
/// <param name="Pairs">The intervals of each pair's measures.</param>
/// <param name="Marginals">The intervals of each marginal, by peril.</param>
/// <param name="Edges">
/// How often each of the vine's edges was chosen, and any other that one refit in twenty chose.
/// </param>
/// <param name="Warnings">What to know before relying on the intervals.</param>
internal sealed record VineIntervals(
    double Confidence,
    int Replicates,
    IReadOnlyList<PairIntervals> Pairs,
    IReadOnlyDictionary<string, MarginalIntervals> Marginals,
    IReadOnlyList<EdgeShare> Edges,
    IReadOnlyList<Warning> Warnings
)
{
    public const double UsualConfidence = 0.9;
}

/// <summary>A version's replicates, with what is costly to derive from them.</summary>
internal sealed class PreparedReplicates : Prepared
{
    // A parsed model takes about this much for each character of its document, and each compound
    // marginal comes to hold the table of a year's total.
    private const int BytesPerCharacter = 8;
    private const int BytesPerCompound = 64 << 10;

    // Four measures, of which one is nullable.
    private const int BytesPerPair = 5 * sizeof(double);

    // More redraws than this share of the replicates could shift an interval.
    private const double NotableRedraws = 0.05;

    private readonly IReadOnlyList<JointRate> _observed;
    private readonly int _redraws;
    private PairMeasures[]? _measures;

    /// <param name="observed">The joint claims of the data that the model was fitted to.</param>
    /// <param name="room">The most memory that it should hold.</param>
    public PreparedReplicates(
        VineModel model,
        byte[] archive,
        IReadOnlyList<JointRate> observed,
        double room
    )
    {
        var (replicates, characters) = ReplicateArchive.Read(archive);
        Models = [model, .. replicates.Select(replicate => replicate.Model)];
        (_observed, _redraws) = (observed, replicates.Sum(replicate => replicate.Redraws));

        var (perils, compounds) = (
            model.Vine.Count,
            model.Marginals.Values.Count(marginal => marginal.Frequency is not null)
        );
        var ofModels =
            BytesPerCharacter * characters
            + (long)Count * (BytesPerCompound * compounds + BytesPerPair * perils * perils);
        var withPoints = ofModels + QuoteReplicates.BytesFor(perils, Count);
        Bytes = withPoints <= room ? withPoints : ofModels;
        Quotes = new(Models, keepsPoints: withPoints <= room);
    }

    /// <summary>The model, and then its replicates.</summary>
    public IReadOnlyList<VineModel> Models { get; }

    public int Count => Models.Count - 1;

    public QuoteReplicates Quotes { get; }

    public override long Bytes { get; }

    /// <summary>The warnings that go with every interval.</summary>
    public IEnumerable<Warning> Warnings =>
        ScarcePair
            .Warnings(ScarcePair.Among(_observed))
            .Concat(
                _redraws > NotableRedraws * Count
                    ?
                    [
                        new(
                            "resamples-redrawn",
                            $"{_redraws} resamples could not be fitted, as when a rare "
                                + "peril has no claim in one, and were drawn again. So the low "
                                + "ends of the intervals may be too high."
                        ),
                    ]
                    : []
            );

    /// <summary>The cost of <see cref="Describe"/>, beyond the vine's own diagnostics.</summary>
    public Cost DescribingCost =>
        _measures is null ? VineCosts.RoughMeasures(Models[0].Vine) * Models.Count : Cost.None;

    public VineIntervals Describe(PreparedVine vine, double confidence, Work work)
    {
        var (perils, alone) = (vine.Model.Vine.Perils, work.Unreported with { Threads = 1 });
        _measures ??= work.Select(Models, model => PairMeasures.Rough(model, alone));
        return new(
            confidence,
            Count,
            PairIntervals.AllOf(
                perils,
                new(vine.Dependence(work), vine.Ratios(work)),
                _measures,
                _observed,
                confidence
            ),
            perils.ToDictionary(
                peril => peril,
                peril =>
                    MarginalIntervals.Of(
                        [.. Models.Select(model => model.Marginals[peril])],
                        confidence
                    )
            ),
            EdgeShare.AllOf(vine.Model.Vine, [.. Models.Skip(1)]),
            [.. ReplicateFigures.CountWarnings(Count, confidence), .. Warnings]
        );
    }
}
