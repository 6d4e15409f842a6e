using CopulaService.Domain.Distributions.Fitting;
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
);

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

    public (FitScore Score, IReadOnlyList<Warning> Warnings) Score(Vine vine, Work work)
    {
        var (data, rated) = Observe(work.Unreported);
        var score = new VineLikelihood(vine, data).Score(work);
        return (score, [.. PredictionWarnings(rated), .. score.Warnings("this vine")]);
    }

    public FittedModel Fit(VineFitSettings settings, Work work)
    {
        var (fitter, book, dataWarnings) = Prepare(settings, work.Part(0, 0.9));
        var vine = fitter.Fit();
        var fitted = WithMarginals(vine, book, Population.All, work.Part(0.9, 1));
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
    public FittedModel WithMarginals(
        FittedVine vine,
        ObservedBook book,
        Population population,
        Work work
    )
    {
        var marginals = work.Select([.. perils.Zip(book.Amounts)], peril =>
        {
            var (amounts, observedExposures) = Unobserved.Without(peril.Second, exposures);
            return MarginalFitter.Fit(peril.First, amounts, observedExposures, work.Cancellation);
        });
        var model = new VineModel(
            vine.Vine,
            perils.Zip(marginals, (peril, fit) => (peril, fit.Marginal)).ToDictionary(),
            population
        );
        var (jointClaims, checks) = JointClaims.Of(vine.Vine, book, work.Unreported);
        if (book.CompleteRows() is { Rows: >= FewestRows } complete)
        {
            var caps = Array.ConvertAll(marginals, fit =>
                fit.Evidence.Quantiles.Last(at => at.Level <= TotalChecks.CapLevel).Observed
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
            ]
        );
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

    // This is a separate method so that, once it returns, only the fitter holds the ranked columns
    // and can release them.
    private (VineFitter Fitter, ObservedBook Book, List<Warning> Warnings) Prepare(
        VineFitSettings settings,
        Work work
    )
    {
        var (data, rated) = Observe(work.Unreported);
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
            [
                .. ExclusivePerils.Warnings(exclusive),
                .. Unobserved.PairWarnings([.. neverSeen]),
                .. PredictionWarnings(rated),
            ]
        );
    }

    private (Observations Data, RatedLosses[]? Rated) Observe(Work work)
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

        if (predictions is null)
        {
            return (Observations.Rank(perils, losses, exposures, work), null);
        }

        // With predictions, exposure enters through each row's claim probability, and not as a
        // weight.
        var rated = work.Select([.. losses.Zip(predictions)], peril => new RatedLosses(
            peril.First,
            exposures,
            peril.Second
        ));
        return (
            new(
                perils,
                work.Select(rated, peril => peril.Residuals()),
                RowWeights.Equal(Rows),
                work
            ),
            rated
        );
    }

    private IEnumerable<Warning> PredictionWarnings(RatedLosses[]? rated) =>
        (rated ?? []).SelectMany((peril, i) => peril.Warnings(perils[i]));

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
