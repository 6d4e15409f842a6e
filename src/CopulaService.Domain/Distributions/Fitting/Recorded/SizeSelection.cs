using CopulaService.Domain.Distributions.Families;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Distributions.Fitting.Recorded;

/// <summary>
/// Chooses a distribution for sizes that are truncated, censored or summed. It takes the family
/// with the best BIC that passes its checks, or else a spliced one, or else one built on the
/// product-limit estimate. If the choice allows none that passes, the best by BIC has a fault.
/// </summary>
internal sealed class SizeSelection
{
    // If the two parts of the likelihood agree, fitting them together costs the sizes this much in
    // under one fit in a thousand.
    private const double Disagreement = 8;

    // A tail with no finite mean must lead the best that has one by this much in BIC.
    private const double ClearLead = 6;

    // Under one deductible, a family can fit by supposing a vast number of claims just below it.
    private const double LeastRecordedShare = 0.01;

    private const string HidesMostClaims =
        "It puts over 99% of all claims below the smallest deductible.";

    // A family this far behind in BIC is not the right one, even if it scrapes through its check.
    private const double FarBehind = 14;

    private const int FewestTailAmounts = 30;

    private static readonly double[] ThresholdLevels = [0.5, 0.8, 0.95];

    private readonly SizeSample _sample;
    private readonly int _fewestTailAmounts;
    private readonly Occurrences _occurrences;
    private readonly SizeLikelihood _likelihood;
    private readonly SizeTrials _trials;
    private readonly CancellationToken _cancellation;
    private readonly List<Candidate> _tried = [];
    private readonly Candidate _chosen;
    private bool? _isTogether;

    public SizeSelection(
        SizeSample sample,
        Occurrences occurrences,
        SeverityChoice choice,
        CancellationToken cancellation
    )
    {
        _fewestTailAmounts = choice.AmountsNeeded(FewestTailAmounts);
        (_sample, _occurrences, _cancellation) = (sample, occurrences, cancellation);
        _likelihood = new(sample);
        _trials = new(_likelihood, occurrences, cancellation);
        var (maySplice, mayBeEmpirical) = (
            choice.Allows(Spliced.Definition),
            choice.Allows(Empirical.Definition)
        );
        _chosen = (IsTied && mayBeEmpirical ? Stepped(maySplice, true) : null)
            ?? Best([.. SizeFamily.Plain(sample).Where(family => choice.Allows(family.Definition))])
            ?? (maySplice ? Best([.. Splices()]) : null)
            ?? Stepped(maySplice, mayBeEmpirical && choice.IsGiven)
            ?? _tried
                .Where(tried => tried.Size is not null)
                .MinBy(tried => (tried.Fault == HidesMostClaims, tried.Bic))
            ?? throw ProblemException.Impossible(
                "cannot-fit",
                choice.Field,
                "None of these families can be fitted to the claims as they were recorded. "
                    + "List others, such as lognormal, or leave the choice to the fit."
            );
        IsRescaled =
            _chosen is { Fault: not null, HasMean: true }
            && !occurrences.HasDeductibles
            && !Array.Exists(sample.All, size => size.IsCapped);
        Size = IsRescaled ? _chosen.Size!.Scaled(sample.Mean / _chosen.Size.Mean) : _chosen.Size!;
    }

    public Distribution Size { get; }

    /// <summary>
    /// A family that does not fit can miss the mean by far. So where no terms hide the claims' own
    /// mean, it is rescaled to that.
    /// </summary>
    public bool IsRescaled { get; }

    /// <summary>Why the chosen distribution does not fit; null if it does.</summary>
    public string? Fault => _chosen.Fault;

    /// <summary>
    /// Whether rows with higher deductibles were not paid as much less often as the sizes imply.
    /// The sizes were then fitted alone.
    /// </summary>
    public bool DeductiblesDisagree { get; private set; }

    public List<SeverityCandidate> Candidates =>
        _tried.ConvertAll(tried => new SeverityCandidate(
            tried.Family,
            tried.Size?.Body?.Family,
            tried.LogLikelihood,
            tried.Bic,
            tried.HasMean ? tried.Size!.Mean : null,
            WhyPassedOver(tried)
        ));

    // No density can describe a few repeated amounts.
    private bool IsTied =>
        _sample.Exact.CountBy(amount => amount).Select(tie => tie.Value).ToList() is var ties
        && (
            (ties.Count < SeverityCheck.FewestAmountsToFit && _sample.Sums.Length == 0)
            || ties.Exists(tie =>
                tie > Math.Max(SeverityCheck.MostTiedShare * _sample.All.Length, 2)
            )
        );

    private static Candidate Beside(Candidate? leader, Candidate candidate) =>
        leader is { Fault: not null }
        && candidate.Fault is null
        && candidate.Bic > leader.Bic + FarBehind
            ? candidate with
            {
                Fault = $"Its BIC is far worse than that of {leader.Family}, which does not fit.",
            }
            : candidate;

    private string? WhyPassedOver(Candidate tried) =>
        ReferenceEquals(tried, _chosen) ? null
        : tried.Fault is { } fault ? fault
        : tried.Bic < _chosen.Bic ? "It has no finite mean, and its BIC is not clearly better."
        : $"Its BIC is no better than that of {_chosen.Family}.";

    private Candidate? Best(List<SizeFamily> families)
    {
        if (families.Count == 0)
        {
            return null;
        }

        var apart = families.ConvertAll(_trials.Apart);
        _isTogether ??= PartsAgree(apart.MinBy(trial => Bic(trial, trial.OfSizes))!);
        var judged = apart
            .Select(trial => Judge(_isTogether.Value ? _trials.Together(trial) : trial))
            .OrderBy(candidate => candidate.Bic ?? double.PositiveInfinity)
            .ToList();
        var leader = judged.Find(candidate => candidate.Fault != HidesMostClaims);
        judged = judged.ConvertAll(candidate => Beside(leader, candidate));
        _tried.AddRange(judged);
        var passing = judged.FindAll(candidate => candidate.Fault is null);
        return passing.Find(rival => rival.HasMean && rival.Bic < passing[0].Bic + ClearLead)
            ?? passing.FirstOrDefault();
    }

    // Policies with high deductibles are often larger risks. Their claim rates would then pull the
    // sizes away from the claims.
    private bool PartsAgree(SizeTrial best)
    {
        if (!_occurrences.HasDeductibles)
        {
            return false;
        }

        var agree = best.OfSizes - _trials.Together(best).OfSizes < Disagreement;
        DeductiblesDisagree = !agree && HazardCheck.Fault(_likelihood.Hazards(best.Law)) is null;
        return agree;
    }

    private double Bic(SizeTrial trial, double logLikelihood) =>
        trial.Family.ParameterCount * Math.Log(_sample.All.Length) - 2 * logLikelihood;

    private Candidate Judge(SizeTrial trial)
    {
        var (name, law) = (trial.Family.Definition.Name, trial.Law);
        var value = trial.OfSizes + (_isTogether!.Value ? trial.Occurrence.LogLikelihood : 0);
        try
        {
            var recorded = law.Survival(Splat(_occurrences.LeastDeductible)).First();
            var fault =
                recorded < LeastRecordedShare
                    ? HidesMostClaims
                    : HazardCheck.Fault(_likelihood.Hazards(law));
            return double.IsFinite(value)
                ? new(
                    name,
                    _trials.Steadied(trial, _isTogether.Value).Build(),
                    value,
                    Bic(trial, value),
                    fault
                )
                : new(name, null, Fault: "It cannot produce these claims.");
        }
        catch (ProblemException problem)
        {
            var fault = $"Its estimate of {problem.Field} is outside the family's range.";
            return new(name, null, Fault: fault);
        }
    }

    private IEnumerable<SizeFamily> Splices() =>
        Thresholds().Select(at => SizeFamily.SplicedAt(_sample, at.Amount, 1 - at.Level));

    private IEnumerable<(double Level, double Amount)> Thresholds() =>
        from level in ThresholdLevels
        where _sample.Exact.Length > FewestTailAmounts
        let amount = _sample.Exact[OrderStatistics.Rank(_sample.Exact.Length, level) - 1]
        where _sample.Exact.Where(x => x > amount).Distinct().Count() >= _fewestTailAmounts
        select (level, amount);

    // The product-limit estimate, with a generalized Pareto tail if one fits. It uses single claims
    // alone, so it is not tried where sums hold most of the claims.
    private Candidate? Stepped(bool maySplice, bool mayBeWhole)
    {
        if (_sample.Singles.Length < _sample.Claims / 2)
        {
            return null;
        }

        var estimate = new ProductLimit(_sample.Singles);
        var size = (
            maySplice
                ? Thresholds()
                    .Select(at => WithTail(estimate, at.Amount))
                    .FirstOrDefault(spliced => spliced is not null)
                : null
        ) ?? (Distribution?)(mayBeWhole && estimate.ReachesLargest ? estimate.Whole() : null);
        if (size is null)
        {
            return null;
        }

        _tried.Add(new(size.Family, size));
        return _tried[^1];
    }

    private Spliced? WithTail(ProductLimit estimate, double threshold)
    {
        _cancellation.ThrowIfCancellationRequested();
        if (
            estimate.Survival(threshold) is not (> 0 and < 1 and var beyond)
            || threshold >= estimate.To
        )
        {
            return null;
        }

        return new RecordedTail(_sample, threshold).Priced() is { } tail
            ? new(estimate.UpTo(threshold), threshold, beyond, tail.Index, tail.Scale)
            : null;
    }

    /// <param name="Size">Null if it could not be estimated.</param>
    private sealed record Candidate(
        string Family,
        Distribution? Size,
        double? LogLikelihood = null,
        double? Bic = null,
        string? Fault = null
    )
    {
        public bool HasMean => double.IsFinite(Size?.Mean ?? double.NaN);
    }
}
