using CopulaService.Domain.Distributions.Families;

namespace CopulaService.Domain.Distributions.Fitting;

/// <summary>
/// Chooses a severity that passes <see cref="SeverityCheck"/>: the best by BIC, or else a spliced
/// one, or else the empirical distribution of the claims. Only the families of the choice are used,
/// so if it leaves out the last of these, the chosen severity may have a fault.
/// </summary>
internal sealed class SeveritySelection
{
    // A lead in BIC of less than this is not strong evidence.
    private const double ClearLead = 6;

    // The most log-likelihood that is given up for a finite mean.
    private const double PriceOfAFiniteMean = 5;

    private readonly SeverityCheck _check;
    private readonly List<SeverityTrial> _tried = [];

    /// <param name="sorted">The claims, ascending.</param>
    public SeveritySelection(double[] sorted, SeverityChoice choice, CancellationToken cancellation)
    {
        Claims = new(sorted);
        _check = new(Claims, LargestClaims.Of(sorted, choice));
        var trials = new SeverityTrials(sorted, Claims, _check, choice, cancellation);
        var mayBeEmpirical = choice.Allows(Empirical.Definition);
        Chosen =
            mayBeEmpirical && _check.NeedsExactAmounts
                ? OwnAmounts()
                : BestCompetitor(trials)
                    ?? FirstReserve(trials)
                    ?? (mayBeEmpirical ? OwnAmounts() : BestDespiteFaults(choice));
        Evidence = Describe() with
        {
            TailIndex = _check.NeedsExactAmounts ? null : _check.Largest?.Index,
            Tail = TailPlot.Points(Claims, Severity),
        };
    }

    public ClaimSample Claims { get; }

    public SeverityTrial Chosen { get; }

    public Distribution Severity => Chosen.Severity!;

    public MarginalEvidence Evidence { get; }

    /// <summary>The best by BIC, if it was passed over only for having no finite mean.</summary>
    public SeverityTrial? Heavier =>
        _tried.Find(trial => trial.Passes) is { HasMean: false } best && best != Chosen
            ? best
            : null;

    // A severity with no finite mean cannot price unlimited cover. So it gives way to any that has
    // one and is nearly as likely, however many parameters that takes.
    private SeverityTrial? BestCompetitor(SeverityTrials trials)
    {
        _tried.AddRange(trials.Competing());
        if (_tried.Find(trial => trial.Passes) is not { } best)
        {
            return null;
        }

        var usable = _tried.FindAll(trial =>
            trial is { Passes: true, HasMean: true }
            && (best.HasMean || trial.LogLikelihood > best.LogLikelihood - PriceOfAFiniteMean)
        );
        return usable.Count > 0 ? SettleNearTie(usable) : best;
    }

    // A few hundred claims often suit a lognormal and a power tail alike, though their means are
    // far apart. The observed mean then decides. It never decides between two power tails, where it
    // would favour the one that is too thin.
    private SeverityTrial SettleNearTie(List<SeverityTrial> byBic)
    {
        var best = byBic[0];
        var tied = byBic.FindAll(rival =>
            rival == best
            || (rival.Bic < best.Bic + ClearLead && !(rival.HasPowerTail && best.HasPowerTail))
        );
        return tied.Find(trial => MeanGap(trial) <= SeverityCheck.MaterialMeanGap)
            ?? tied.MinBy(MeanGap)!;
    }

    private double MeanGap(SeverityTrial trial) => _check.MeanGap(trial.Severity!);

    private SeverityTrial? FirstReserve(SeverityTrials trials)
    {
        foreach (var trial in trials.Reserves())
        {
            _tried.Add(trial);
            if (trial.Passes)
            {
                return trial;
            }
        }

        return null;
    }

    private SeverityTrial OwnAmounts()
    {
        _tried.Add(new(Empirical.Definition.Name, ClaimGrouping.Of(Claims)));
        return _tried[^1];
    }

    private SeverityTrial BestDespiteFaults(SeverityChoice choice) =>
        _tried
            .Where(trial => trial.Severity is not null)
            .MinBy(trial => trial.Bic ?? double.PositiveInfinity)
        ?? throw ProblemException.Impossible(
            "cannot-fit",
            choice.Field,
            "None of these families can be fitted to the claims. "
                + string.Concat(_tried.Select(trial => $"{trial.Family}: {trial.Fault} "))
                + "List other families, or leave the choice to the fit."
        );

    private MarginalEvidence Describe() =>
        new(
            Claims.Count,
            Claims.Amounts.Length,
            Chosen.Family,
            Claims.Mean,
            Chosen.AsCandidate(null).Mean,
            _tried.ConvertAll(trial => trial.AsCandidate(WhyPassedOver(trial))),
            _check.Compare(Severity)
        );

    private string? WhyPassedOver(SeverityTrial trial) =>
        trial == Chosen ? null
        : !trial.Passes ? trial.Fault
        : trial.Bic >= Chosen.Bic ? $"Its BIC is no better than that of {Chosen.Family}."
        : !trial.HasMean ? "It has no finite mean."
        : $"Its BIC is not clearly better than that of {Chosen.Family}, whose mean is nearer the "
            + "observed one.";
}
