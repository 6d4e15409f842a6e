using CopulaService.Domain.Distributions;
using CopulaService.Domain.Distributions.Fitting;
using CopulaService.Domain.Distributions.Fitting.Recorded;

namespace CopulaService.Domain.Fitting.Recorded;

/// <summary>A marginal that was fitted to payments.</summary>
/// <param name="Fit">For a compound marginal, its evidence is about the size of one claim.</param>
/// <param name="Rows">The fitted distribution of each of the book's rows.</param>
internal sealed record RecordedFit(MarginalFit Fit, RowLaws Rows, RecordedEvidence Evidence);

/// <summary>
/// Fits the ground-up marginal of a peril that has counts or terms. The order of the rows does not
/// change a bit of the result.
/// </summary>
internal sealed class RecordedFitter(string peril, RecordedLosses losses)
{
    // −ln(1 − p) is infinite for a predicted probability of 1, and this stands in for it.
    private const double CertainRate = 1000;

    public RecordedFit Fit(SeverityChoice choice, CancellationToken cancellation)
    {
        RequireClaims();
        var usualSize = losses.UsualSize();
        var sample = new SizeSample(losses.Sizes(usualSize));
        RequireSizes(sample);
        var occurrences = OccurrencesOf(Volume, usualSize);
        var (size, sizeEvidence, sizeWarnings) = SizeOf(sample, occurrences, choice, cancellation);

        var shares = occurrences.Shares(size.Survival);
        var occurrence = occurrences.Fit(shares);
        var marginal = (
            losses.IsCompound ? Compound(occurrence, size) : Plain(occurrence, size, usualSize)
        ).WithObserved(losses.Range());

        var rows = new RowLaws(losses, marginal, usualSize);
        var evidence = RecordedEvidence.Of(
            rows,
            sample,
            occurrences is PaidCounts counts ? FrequencyCandidate.All(counts, shares) : null
        );
        var warnings = new RecordedWarnings(peril, rows, evidence);
        return new(
            new(marginal, sizeEvidence, [.. sizeWarnings, .. warnings.OfFit(sample, usualSize)]),
            rows,
            evidence
        );
    }

    private (Distribution Size, MarginalEvidence Evidence, List<Warning> Warnings) SizeOf(
        SizeSample sample,
        Occurrences occurrences,
        SeverityChoice choice,
        CancellationToken cancellation
    )
    {
        if (sample.IsComplete && !occurrences.HasDeductibles)
        {
            var whole = MarginalFitter.Fit(peril, sample.Exact, null, cancellation, choice);
            return (whole.Marginal.Severity, whole.Evidence, [.. whole.Warnings]);
        }

        var selection = new SizeSelection(sample, occurrences, choice, cancellation);
        var evidence = SizeEvidence.Of(sample, selection);
        return (selection.Size, evidence, [.. SizeWarnings.Of(peril, sample, selection, evidence)]);
    }

    // A row's ground-up rate is a multiple of this. The multiple is free even with predictions, so
    // that predictions at the wrong level cannot distort the sizes.
    private double Volume(int row) =>
        losses.IndexedExposure(row)
        * losses.PredictedRates?[row] switch
        {
            null => 1,
            { } mean when losses.IsCompound => mean,
            1 => CertainRate,
            { } probability => -Log1p(-probability),
        };

    private Occurrences OccurrencesOf(Func<int, double> volumeOf, double usualSize)
    {
        var rows = Array.FindAll(losses.ObservedRows, row => volumeOf(row) > 0);
        var (volumes, deductibles, counts) = (
            Array.ConvertAll(rows, row => volumeOf(row)),
            Array.ConvertAll(rows, row => losses.Deductible(row) / losses.Scale(row, usualSize)),
            Array.ConvertAll(rows, losses.Count)
        );
        return losses.IsCompound
            ? new PaidCounts(volumes, deductibles, counts)
            : new PaidYears(volumes, deductibles, counts);
    }

    private Marginal Compound(OccurrenceFit fit, Distribution size)
    {
        var mean =
            fit.Rate
            * RecordedLosses.Total(losses.ObservedRows, Volume)
            / RecordedLosses.Total(losses.ObservedRows, losses.Exposure);
        if (!(mean > 0 && Frequency.Means.Contains(mean)))
        {
            throw ProblemException.Impossible(
                "out-of-range",
                "exposure",
                FormattableString.Invariant(
                    $"'{peril}' has {mean:G4} claims in a unit of exposure, "
                ) + $"and a mean count must be {Frequency.Means}. Give exposure in another unit."
            );
        }

        return Marginal.Compound(
            fit.Dispersion > 0
                ? Frequency.NegativeBinomial(mean, fit.Dispersion)
                : Frequency.Poisson(mean),
            size
        );
    }

    // The stored probability is the book's average, so predictions do not enter it.
    private Marginal Plain(OccurrenceFit fit, Distribution size, double usualSize)
    {
        if (losses.PredictedRates is not null || losses.Predictions.RateIndices is not null)
        {
            var alike = OccurrencesOf(losses.Exposure, usualSize);
            fit = alike.Fit(alike.Shares(size.Survival));
        }

        return -Expm1(-fit.Rate) is > 0 and var probability
            ? new(probability, size)
            : throw ProblemException.Impossible(
                "out-of-range",
                "exposure",
                "The exposures are too large or too small. Give them in a unit near 1."
            );
    }

    private void RequireClaims()
    {
        if (losses.PaidRows.Length == 0)
        {
            throw ProblemException.Impossible(
                "no-claims",
                "perils",
                $"'{peril}' has no loss above zero. Leave it out of the fit."
            );
        }
    }

    private void RequireSizes(SizeSample sample)
    {
        var scales = DistributionFamily.Scales;
        if (!scales.Contains(sample.All[0].Amount) || !scales.Contains(sample.All[^1].Amount))
        {
            throw ProblemException.Impossible(
                "out-of-range",
                "perils",
                $"Every claim of '{peril}' must be {scales}."
            );
        }

        if (Array.TrueForAll(sample.All, size => size.IsCapped))
        {
            throw ProblemException.Impossible(
                "cannot-fit",
                $"recorded.{peril}.limit",
                $"Every claim of '{peril}' reached its limit, so none shows its size. "
                    + "If these are fixed benefits, leave this field out."
            );
        }
    }
}
