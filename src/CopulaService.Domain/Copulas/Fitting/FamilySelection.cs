using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Copulas.Fitting;

/// <summary>
/// Fits candidate copulas to a sample by maximum likelihood, and chooses the best by AIC or BIC.
/// </summary>
internal sealed class FamilySelection(
    PairSample sample,
    RowWeights weights,
    Criterion criterion,
    double roughTau
)
{
    private const int FewestCellsToPrune = 4096;
    private const int FewestBlocksToShare = 12;
    private const int PilotCells = 1024;
    private const int WidestStride = 16;

    // A candidate is abandoned only when its log-likelihood cannot come within this margin of what
    // it needs to beat the best so far.
    private const double Margin = 1;

    // On a resample, refitting a parameter gains half a χ² variable, which seldom reaches this.
    private const double MostGainPerParameter = 3;

    // A log-likelihood this far below its maximum is a tenth of a standard error from it.
    private const double UsefulGain = 0.005;

    /// <summary>
    /// Returns the best fit, or null if every candidate makes some row impossible.
    /// </summary>
    public PairFit? Choose(IReadOnlyList<Candidate> candidates, Work work) =>
        Best(Try(candidates, work));

    /// <summary>
    /// Each candidate's fit. One that cannot be the best may stop short of its maximum.
    /// </summary>
    public PairFit[] Try(IReadOnlyList<Candidate> candidates, Work work) =>
        sample.CellCount < FewestCellsToPrune
            ? FitEach(sample, candidates, work)
            : FitWithPruning(candidates, work);

    /// <summary>
    /// The same for a resample, whose estimates need only be right to a small part of their
    /// standard errors. Most candidates are ruled out by one evaluation at their earlier estimate.
    /// </summary>
    /// <param name="earlier">The fits to the original sample, if it had this edge.</param>
    public PairFit[] Retry(
        IReadOnlyList<Candidate> candidates,
        IReadOnlyList<PairFit> earlier,
        Work work
    )
    {
        var starts = earlier
            .Where(fit => double.IsFinite(fit.LogLikelihood))
            .ToDictionary(fit => new Candidate(fit.Copula.Definition, fit.Copula.Rotation));
        var earlierBest = starts.Values.Select(Penalised).DefaultIfEmpty().Min();
        using var likelihood = new PairLikelihood(sample, work);
        var (fits, leader) = (new Dictionary<Candidate, PairFit>(), double.PositiveInfinity);
        var order = candidates
            .OrderBy(candidate => candidate.Family.Parameters.Count > 0)
            .ThenBy(candidate =>
                starts.TryGetValue(candidate, out var fit)
                    ? Penalised(fit)
                    : double.PositiveInfinity
            )
            .ThenBy(candidate => candidate.Family.Parameters.Count);
        foreach (var candidate in order)
        {
            var start = starts.GetValueOrDefault(candidate);
            var hints = HintsToBeat(leader, candidate, sample) with
            {
                UsefulGain = UsefulGain,
                MostGain = start is null ? double.PositiveInfinity : MostGainFrom(start),
            };
            fits[candidate] = PairFit.Maximise(
                likelihood,
                candidate,
                start?.Copula.Values ?? candidate.StartingPoint(roughTau),
                hints
            );
            leader = double.MinNumber(leader, Penalised(fits[candidate]));
        }

        return [.. candidates.Select(candidate => fits[candidate])];

        // An earlier search that was abandoned stopped short by at most a fifth of its deficit.
        double MostGainFrom(PairFit start) =>
            (
                MostGainPerParameter * start.Copula.Values.Count
                + (Penalised(start) - earlierBest) / 10
            ) / weights.EffectiveShare;
    }

    /// <summary>The fit with the lowest criterion. If several tie, the earliest wins.</summary>
    public PairFit? Best(IEnumerable<PairFit> fits) =>
        fits.Where(fit => double.IsFinite(fit.LogLikelihood)).MinBy(Penalised);

    /// <summary>Maximises the likelihood of every candidate, abandoning none.</summary>
    public PairFit[] FitEach(PairSample cells, IReadOnlyList<Candidate> candidates, Work work)
    {
        // On a sample with many intervals, a family with several parameters costs more than all the
        // others together, so each of its evaluations is split across the threads. The other fits
        // take one thread each. The costliest start first, so that the threads finish together.
        var order = candidates
            .OrderByDescending(candidate => candidate.Family.Parameters.Count)
            .ToList();
        var shared =
            cells.Blocks.Count < FewestBlocksToShare
                ? 0
                : order.Count(candidate => candidate.Family.Parameters.Count > 1);
        var alone = work with { Threads = 1 };
        PairFit[] fits =
        [
            .. order[..shared]
                .Select(candidate => PairFit.ByLikelihood(cells, candidate, roughTau, work)),
            .. work.Select(order[shared..], candidate =>
                PairFit.ByLikelihood(cells, candidate, roughTau, alone)
            ),
        ];
        return [.. candidates.Select(candidate => fits[order.IndexOf(candidate)])];
    }

    // Pilot fits on a subsample decide only the order of the candidates and their starting points.
    // Each candidate is then fitted to the whole sample, until it reaches its maximum or clearly
    // cannot beat the best so far. The threads share each evaluation, so memory does not grow with
    // their number.
    private PairFit[] FitWithPruning(IReadOnlyList<Candidate> candidates, Work work)
    {
        var thinned = sample.Thinned(Math.Min(sample.CellCount / PilotCells, WidestStride));
        Candidate[] prunable = [.. candidates.Where(candidate => !candidate.Family.MayHaveRidges)];
        var pilots = prunable.Zip(FitEach(thinned, prunable, work.Unreported)).ToDictionary();
        var order = prunable
            .OrderBy(candidate => candidate.Family.Parameters.Count > 0)
            .ThenBy(candidate => Penalised(pilots[candidate]));
        using var likelihood = new PairLikelihood(sample, work);
        var (fits, leader) = (new Dictionary<Candidate, PairFit>(), double.PositiveInfinity);
        foreach (var candidate in candidates.Except(prunable).Concat(order))
        {
            // Two kinds of candidate use the family's usual starting point instead of a pilot's.
            // One is a family with flat ridges, where a pilot could leave the search stuck. The
            // other has a pilot estimate that is ruled out by rows that the subsample missed.
            fits[candidate] =
                pilots.TryGetValue(candidate, out var pilot)
                && FitFromPilot(candidate, pilot) is var fit
                && double.IsFinite(fit.LogLikelihood)
                    ? fit
                    : PairFit.Maximise(
                        likelihood,
                        candidate,
                        candidate.StartingPoint(roughTau),
                        SearchHints.None
                    );
            leader = double.MinNumber(leader, Penalised(fits[candidate]));
            work.Progress?.Invoke((double)fits.Count / candidates.Count);
        }

        return [.. candidates.Select(candidate => fits[candidate])];

        PairFit FitFromPilot(Candidate candidate, PairFit pilot) =>
            PairFit.Maximise(
                likelihood,
                candidate,
                pilot.Copula.Values,
                HintsToBeat(leader, candidate, thinned)
            );
    }

    // The start was estimated from so many cells, which says how far it may be from the maximum.
    private SearchHints HintsToBeat(double leader, Candidate candidate, PairSample startedFrom) =>
        new(
            (weights.Penalised(0, candidate.Family.Parameters.Count, criterion) - leader)
                / (2 * weights.EffectiveShare)
                - Margin,
            FirstStep: 2.5 / Math.Sqrt(startedFrom.CellCount)
        );

    private double Penalised(PairFit fit) =>
        weights.Penalised(fit.LogLikelihood, fit.Copula.Values.Count, criterion);
}
