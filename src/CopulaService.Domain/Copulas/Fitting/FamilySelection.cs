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

    /// <summary>
    /// Returns the best fit, or null if every candidate makes some row impossible.
    /// </summary>
    public PairFit? Choose(IReadOnlyList<Candidate> candidates, Work work) =>
        Best(
            sample.CellCount < FewestCellsToPrune
                ? FitEach(sample, candidates, work)
                : FitWithPruning(candidates, work)
        );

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

        PairFit FitFromPilot(Candidate candidate, PairFit pilot)
        {
            var floor =
                (Penalised(pilot with { LogLikelihood = 0 }) - leader)
                    / (2 * weights.EffectiveShare)
                - Margin;
            return PairFit.Maximise(
                likelihood,
                candidate,
                pilot.Copula.Values,
                new(floor, FirstStep: 2.5 / Math.Sqrt(thinned.CellCount))
            );
        }
    }

    private double Penalised(PairFit fit) =>
        weights.Penalised(fit.LogLikelihood, fit.Copula.Values.Count, criterion);
}
