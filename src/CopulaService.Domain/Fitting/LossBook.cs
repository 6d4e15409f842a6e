using CopulaService.Domain.Distributions.Fitting;
using CopulaService.Domain.Fitting.Recorded;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Statistics;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Fitting;

/// <param name="Marginals">How each peril's severity was chosen, by name.</param>
internal sealed record FittedModel(
    VineModel Model,
    FittedVine Vine,
    IReadOnlyDictionary<string, MarginalEvidence> Marginals,
    JointClaims JointClaims,
    IReadOnlyList<ModelCheck> Checks,
    IReadOnlyList<Warning> Warnings
)
{
    /// <summary>The evidence of each peril that has counts or terms; null if none has.</summary>
    public IReadOnlyDictionary<string, RecordedEvidence>? Recorded { get; init; }
}

/// <summary>A peril with counts or terms: its marginal, and its rows' ranks under that.</summary>
internal sealed record RecordedPeril(RecordedFit Fitted, RecordedRanks Ranks);

/// <summary>
/// A book's losses, with a row for each policy and a column for each peril. A whole model, the vine
/// and its marginals, is fitted from it.
/// </summary>
/// <param name="losses">
/// One column for each peril. No loss is negative, and NaN marks one that was not observed.
/// </param>
/// <param name="exposures">All positive; null for one unit each.</param>
/// <param name="predictions">
/// A rating model's predictions for each peril, or null. With them, the vine is fitted only to the
/// dependence that they do not explain.
/// </param>
internal sealed class LossBook(
    IReadOnlyList<string> perils,
    IReadOnlyList<double[]> losses,
    double[]? exposures,
    IReadOnlyList<Predictions>? predictions = null
)
{
    private const int FewestRows = 10;
    private const int FewRows = 100;
    private const double WideVariation = 0.3;

    /// <summary>
    /// The counts and terms of the perils that have any, by name. Such a peril's rows are ranked by
    /// its fitted marginal, and exposure is then a weight for no peril.
    /// </summary>
    public IReadOnlyDictionary<string, Recording> Recordings { get; init; } =
        new Dictionary<string, Recording>();

    /// <summary>
    /// The families that a peril's severity may have, by name. Others may have any.
    /// </summary>
    public IReadOnlyDictionary<string, SeverityChoice> Severities { get; init; } =
        new Dictionary<string, SeverityChoice>();

    public IReadOnlyList<string> Perils => perils;

    public IReadOnlyList<double[]> Losses => losses;

    public IReadOnlyList<Predictions>? Predictions => predictions;

    public int Rows => losses[0].Length;

    public IReadOnlyList<double>? Exposures => exposures;

    public IEnumerable<Warning> SizeWarnings =>
        Rows < FewRows
            ?
            [
                new(
                    "few-rows",
                    $"With {Rows} rows, the choice of families and their tails is little better "
                        + "than a guess."
                ),
            ]
            : [];

    private int[] Indices => [.. Enumerable.Range(0, perils.Count)];

    /// <summary>A peril's losses with its counts and terms; null if it has neither.</summary>
    public RecordedLosses? Recorded(int peril) =>
        Recordings.GetValueOrDefault(perils[peril]) is { } recording
            ? new(losses[peril], exposures, predictions?[peril] ?? new(), recording)
            : null;

    public (FitScore Score, IReadOnlyList<Warning> Warnings) Score(Vine vine, Work work)
    {
        var (data, rated, recorded) = Observe(work.Unreported);
        var score = new VineLikelihood(vine, data).Score(work);
        var ofMarginals = recorded.SelectMany(peril => peril?.Fitted.Fit.Warnings ?? []);
        return (
            score,
            [.. PredictionWarnings(rated), .. ofMarginals, .. score.Warnings("this vine")]
        );
    }

    public FittedModel Fit(VineFitSettings settings, Work work)
    {
        var (fitter, book, recorded, dataWarnings) = Prepare(settings, work.Part(0, 0.9));
        var vine = fitter.Fit();
        var fitted = WithMarginals(vine, book, Population.All, work.Part(0.9, 1), recorded);
        return fitted with
        {
            Warnings =
            [
                .. dataWarnings,
                .. Warnings(vine.Score),
                .. SizeWarnings,
                .. vine.Warnings,
                .. fitted.Warnings,
            ],
        };
    }

    /// <summary>
    /// Fits each peril's marginal to go with the vine, and checks the resulting model against the
    /// book.
    /// </summary>
    /// <param name="recorded">For each peril, its marginal if that has been fitted already.</param>
    public FittedModel WithMarginals(
        FittedVine vine,
        ObservedBook book,
        Population population,
        Work work,
        RecordedPeril?[]? recorded = null
    )
    {
        var marginals = work.Select(Indices, peril =>
            recorded?[peril]?.Fitted.Fit ?? FitMarginal(peril, book.Amounts[peril], work)
        );
        var model = new VineModel(
            vine.Vine,
            perils.Zip(marginals, (peril, fit) => (peril, fit.Marginal)).ToDictionary(),
            population
        );
        var (jointClaims, checks) = JointClaims.Of(vine.Vine, book, work.Unreported);
        if (book.CompleteRows() is { Rows: >= FewestRows } complete)
        {
            var caps = Array.ConvertAll(Indices, peril =>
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
            perils.Zip(marginals, (peril, fit) => (peril, fit.Evidence)).ToDictionary(),
            jointClaims,
            checks,
            [
                .. model.Warnings,
                .. ModelCheck.Warnings(checks),
                .. marginals.SelectMany(fit => fit.Warnings),
                .. GrowthWarnings(book),
            ]
        )
        {
            Recorded =
                Recordings.Count == 0
                    ? null
                    : Indices
                        .Where(peril => recorded![peril] is not null)
                        .ToDictionary(
                            peril => perils[peril],
                            peril => recorded![peril]!.Fitted.Evidence
                        ),
        };
    }

    public void RequireRows(string kind)
    {
        if (Rows < FewestRows)
        {
            throw ProblemException.Impossible(
                "too-few-rows",
                "datasetId",
                $"There are {Rows} {kind}, and at least {FewestRows} are needed."
            );
        }
    }

    public void RequireVariation(string field)
    {
        for (var peril = 0; peril < perils.Count; peril++)
        {
            var amounts = Unobserved.Without(losses[peril], null).Amounts;
            if (!amounts.AsSpan().ContainsAnyExcept(amounts[0]))
            {
                throw ProblemException.Impossible(
                    "constant-column",
                    $"{field}[{peril}]",
                    $"The column '{perils[peril]}' is {amounts[0]} in every row, so it can show no "
                        + "dependence. Leave it out."
                );
            }
        }
    }

    private MarginalFit FitMarginal(int peril, double[] amounts, Work work)
    {
        var (observed, observedExposures) = Unobserved.Without(amounts, exposures);
        return MarginalFitter.Fit(
            perils[peril],
            observed,
            observedExposures,
            work.Cancellation,
            ChoiceOf(peril)
        );
    }

    private SeverityChoice ChoiceOf(int peril) =>
        Severities.GetValueOrDefault(perils[peril]) ?? SeverityChoice.Any;

    // This is a separate method so that, once it returns, only the fitter holds the ranked columns
    // and can release them.
    private (
        VineFitter Fitter,
        ObservedBook Book,
        RecordedPeril?[] Recorded,
        List<Warning> Warnings
    ) Prepare(VineFitSettings settings, Work work)
    {
        var (data, rated, recorded) = Observe(work.Unreported);
        RequireVariation("perils");
        var book = rated is null
            ? ObservedBook.Weighted(losses, exposures)
            : ObservedBook.Rated(rated);
        var pairs = book.Pairs(work.Unreported);
        var exclusive = ExclusivePerils.Among(perils, pairs);
        var neverSeen = pairs
            .Where(pair => pair.Value is null)
            .Select(pair => (perils[pair.Key.First], perils[pair.Key.Second]));
        return (
            new(data, settings, work) { Isolated = exclusive },
            book,
            recorded,
            [
                .. ExclusivePerils.Warnings(exclusive),
                .. Unobserved.PairWarnings([.. neverSeen]),
                .. PredictionWarnings(rated),
            ]
        );
    }

    private (Observations Data, IRowRanks[]? Rated, RecordedPeril?[] Recorded) Observe(Work work)
    {
        RequireRows("usable rows");
        if (
            perils
                .Where((_, i) => !losses[i].AsSpan().ContainsAnyExcept(double.NaN))
                .FirstOrDefault() is
            { } empty
        )
        {
            throw ProblemException.Impossible(
                "missing-values",
                "datasetId",
                $"The column '{empty}' has no amount in any usable row."
            );
        }

        if (predictions is null && Recordings.Count == 0)
        {
            var pooled = Observations.Rank(perils, losses, exposures, work);
            return (pooled, null, new RecordedPeril?[perils.Count]);
        }

        // Here exposure enters through each row's own distribution, and not as a weight.
        var fits = work.Select(Indices, peril =>
            Recorded(peril) is { } payments
                ? new RecordedFitter(perils[peril], payments).Fit(
                    ChoiceOf(peril),
                    work.Cancellation
                )
                : null
        );
        var ranked = Array.ConvertAll(fits, fit =>
            fit is null ? null : new RecordedPeril(fit, new(fit.Rows, work))
        );
        var rated = work.Select(Indices, peril =>
            (IRowRanks?)ranked[peril]?.Ranks
            ?? new RatedLosses(losses[peril], exposures, predictions?[peril] ?? new())
        );
        return (
            new(
                perils,
                work.Select(rated, peril => peril.Residuals()),
                RowWeights.Equal(Rows),
                work
            ),
            rated,
            ranked
        );
    }

    private IEnumerable<Warning> PredictionWarnings(IRowRanks[]? rated) =>
        (rated ?? []).SelectMany((peril, i) => (peril as RatedLosses)?.Warnings(perils[i]) ?? []);

    private IEnumerable<Warning> GrowthWarnings(ObservedBook book) =>
        from peril in Indices
        where exposures is not null && Recordings.GetValueOrDefault(perils[peril])?.Counts is null
        from warning in ExposureGrowth.Warnings(perils[peril], book.Amounts[peril], exposures!)
        select warning;

    private IEnumerable<Warning> Warnings(FitScore score)
    {
        if (predictions?.Any(peril => peril != new Predictions()) == true)
        {
            yield return new(
                "residual-model",
                "The vine holds only the dependence that the predictions leave. "
                    + "Price each policy with its own predictions: "
                    + "the stored marginals describe an average policy, not the mix of the book."
            );
        }

        // n/n_eff = 1 + the squared coefficient of variation of the weights.
        if (Rows / score.EffectiveRows > 1 + WideVariation * WideVariation)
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
