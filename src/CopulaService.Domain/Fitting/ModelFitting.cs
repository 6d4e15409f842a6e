using CopulaService.Domain.Distributions.Fitting;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Statistics;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Fitting;

/// <summary>Fits a whole model to a book: the vine and each peril's marginal.</summary>
internal static class ModelFitting
{
    private const double WideVariation = 0.3;

    /// <param name="byRow">Whether to give each row's part in the score too.</param>
    public static (FitScore Score, RowScores? Rows, IReadOnlyList<Warning> Warnings) Score(
        this LossBook book,
        Vine vine,
        bool byRow,
        Work work
    )
    {
        var ranked = RankedBook.Of(book, work.Unreported);
        var given = book
            .Indices.Where(i =>
                ranked.Recorded[i] is null
                && book.Predictions?[i]
                    is { ClaimProbabilities: not null }
                        or { RateIndices: not null }
            )
            .ToDictionary(i => book.Perils[i], i => ranked.Rated![i].Chances);
        var weights = ranked.Rated is null ? book.Exposures : null;
        var (score, rows) = byRow
            ? VineRowScores.Of(vine, ranked.Data, weights, given, work)
            : (new VineLikelihood(vine, ranked.Data).Score(work), null);
        var ofMarginals = ranked.Recorded.SelectMany(peril => peril?.Fitted.Fit.Warnings ?? []);
        return (
            score,
            rows,
            [.. ranked.PredictionWarnings, .. ofMarginals, .. score.Warnings("this vine")]
        );
    }

    public static FittedModel Fit(this LossBook book, VineFitSettings settings, Work work)
    {
        var (fitter, observed, recorded, dataWarnings) = Prepare(book, settings, work.Part(0, 0.9));
        var vine = fitter.Fit();
        var fitted = book.WithMarginals(
            vine,
            observed,
            Population.All,
            work.Part(0.9, 1),
            recorded
        );
        return fitted with
        {
            Warnings =
            [
                .. dataWarnings,
                .. Warnings(book, vine.Score),
                .. book.SizeWarnings,
                .. vine.Warnings,
                .. fitted.Warnings,
            ],
        };
    }

    /// <summary>The vine alone, with its score.</summary>
    public static FittedVine FitVine(this LossBook book, VineFitSettings settings, Work work) =>
        Prepare(book, settings, work).Fitter.Fit();

    /// <summary>The model that <see cref="Fit"/> gives, without its score and checks.</summary>
    public static VineModel FitUnchecked(this LossBook book, VineFitSettings settings, Work work)
    {
        var (fitter, observed, recorded, _) = Prepare(book, settings, work);
        var vine = fitter.Select();
        return ModelOf(book, vine, FitMarginals(book, observed, recorded, work), Population.All);
    }

    /// <summary>
    /// Fits each peril's marginal to go with the vine, and checks the resulting model against the
    /// book.
    /// </summary>
    /// <param name="recorded">For each peril, its marginal if that has been fitted already.</param>
    public static FittedModel WithMarginals(
        this LossBook book,
        FittedVine vine,
        ObservedBook observed,
        Population population,
        Work work,
        RecordedPeril?[]? recorded = null
    )
    {
        var marginals = FitMarginals(book, observed, recorded, work);
        var model = ModelOf(book, vine.Vine, marginals, population);
        var (jointClaims, checks) = JointClaims.Of(vine.Vine, observed, work.Unreported);
        if (observed.CompleteRows() is { Rows: >= LossBook.FewestRows } complete)
        {
            var caps = Array.ConvertAll(book.Indices, peril =>
                recorded?[peril]?.Ranks.Cap
                ?? marginals[peril]
                    .Evidence.Quantiles.Last(at => at.Level <= TotalChecks.CapLevel)
                    .Observed
            );
            checks.InsertRange(0, new TotalChecks(model, complete, caps).Run(work.Unreported));
        }

        return new(
            model,
            vine,
            book.Perils.Zip(marginals, (peril, fit) => (peril, fit.Evidence)).ToDictionary(),
            jointClaims,
            checks,
            [
                .. model.Warnings,
                .. ModelCheck.Warnings(checks),
                .. marginals.SelectMany(fit => fit.Warnings),
                .. GrowthWarnings(book, observed),
            ]
        )
        {
            Recorded =
                book.Recordings.Count == 0
                    ? null
                    : book
                        .Indices.Where(peril => recorded![peril] is not null)
                        .ToDictionary(
                            peril => book.Perils[peril],
                            peril => recorded![peril]!.Fitted.Evidence
                        ),
        };
    }

    private static VineModel ModelOf(
        LossBook book,
        Vine vine,
        MarginalFit[] marginals,
        Population population
    ) =>
        new(
            vine,
            book.Perils.Zip(marginals, (peril, fit) => (peril, fit.Marginal)).ToDictionary(),
            population
        );

    private static MarginalFit[] FitMarginals(
        LossBook book,
        ObservedBook observed,
        RecordedPeril?[]? recorded,
        Work work
    ) => work.Select(book.Indices, peril =>
        {
            if (recorded?[peril] is { } already)
            {
                return already.Fitted.Fit;
            }

            var (amounts, exposures) = Unobserved.Without(observed.Amounts[peril], book.Exposures);
            return MarginalFitter.Fit(
                book.Perils[peril],
                amounts,
                exposures,
                work.Cancellation,
                book.SeverityChoiceOf(peril)
            );
        });

    // This is a separate method so that, once it returns, only the fitter holds the ranked columns
    // and can release them.
    private static (
        VineFitter Fitter,
        ObservedBook Observed,
        RecordedPeril?[] Recorded,
        List<Warning> Warnings
    ) Prepare(LossBook book, VineFitSettings settings, Work work)
    {
        var ranked = RankedBook.Of(book, work.Unreported);
        book.RequireVariation("perils");
        var observed = ranked.Rated is null
            ? ObservedBook.Weighted(book.Losses, book.Exposures)
            : ObservedBook.Rated(ranked.Rated);
        var pairs = observed.Pairs(work.Unreported);
        var exclusive = ExclusivePerils.Among(book.Perils, pairs);
        var neverSeen = pairs
            .Where(pair => pair.Value is null)
            .Select(pair => (book.Perils[pair.Key.First], book.Perils[pair.Key.Second]));
        return (
            new(ranked.Data, settings, work) { Isolated = exclusive },
            observed,
            ranked.Recorded,
            [
                .. ExclusivePerils.Warnings(exclusive),
                .. Unobserved.PairWarnings([.. neverSeen]),
                .. ranked.PredictionWarnings,
            ]
        );
    }

    private static IEnumerable<Warning> GrowthWarnings(LossBook book, ObservedBook observed) =>
        from peril in book.Perils.Index()
        where
            book.Exposures is not null
            && book.Recordings.GetValueOrDefault(peril.Item)?.Counts is null
        from warning in ExposureGrowth.Warnings(
            peril.Item,
            observed.Amounts[peril.Index],
            book.Exposures!
        )
        select warning;

    private static IEnumerable<Warning> Warnings(LossBook book, FitScore score)
    {
        if (book.HasRatingModel)
        {
            yield return new(
                "residual-model",
                "The vine holds only the dependence that the predictions leave. "
                    + "Price each policy with its own predictions: "
                    + "the stored marginals describe an average policy, not the mix of the book."
            );
        }

        // n/n_eff = 1 + the squared coefficient of variation of the weights.
        if (book.Rows / score.EffectiveRows > 1 + WideVariation * WideVariation)
        {
            yield return new(
                "exposure-varies",
                "Exposure varies widely. Longer policies claim more on every peril, which looks "
                    + "like dependence, "
                    + "and weights do not remove that. Fit with predictions to take it out."
            );
        }
    }
}
