using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Copulas.Fitting;

/// <summary>
/// Finds the candidate that is best for a sample by the criterion, with its maximum-likelihood
/// estimate.
/// </summary>
internal sealed class FamilySelection(
    PairSample sample,
    RowWeights weights,
    Criterion criterion,
    double roughTau
)
{
    private const int FewestCellsToRace = 4096;
    private const int FewestBlocksToShare = 12;
    private const int PilotCells = 1024;
    private const int WidestStride = 16;

    // A candidate is given up only when it cannot come within this of the leader's log-likelihood.
    private const double Margin = 1;

    /// <summary>Null if no candidate gives every row a likelihood.</summary>
    public PairFit? Choose(IReadOnlyList<Candidate> candidates, Work work) =>
        Best(
            sample.CellCount < FewestCellsToRace
                ? FitEach(sample, candidates, work)
                : Race(candidates, work)
        );

    /// <summary>The earliest of those that tie.</summary>
    public PairFit? Best(IEnumerable<PairFit> fits) =>
        fits.Where(fit => double.IsFinite(fit.LogLikelihood)).MinBy(Penalised);

    /// <summary>Takes every candidate to its maximum.</summary>
    public PairFit[] FitEach(PairSample cells, IReadOnlyList<Candidate> candidates, Work work)
    {
        // On many intervals, a family of several parameters costs more than all the rest, so the
        // threads share its evaluations. Other fits take a thread each, the costliest first, so
        // that the threads finish together.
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

    // Fits on a thinned sample only suggest who should go first, and from where. Every candidate
    // then climbs the whole likelihood, until it is at its top or cannot catch the leader. Threads
    // share each evaluation, so memory does not grow with their number.
    private PairFit[] Race(IReadOnlyList<Candidate> candidates, Work work)
    {
        var thinned = sample.Thinned(Math.Min(sample.CellCount / PilotCells, WidestStride));
        Candidate[] racers = [.. candidates.Where(candidate => !candidate.Family.MayHaveRidges)];
        var pilots = racers.Zip(FitEach(thinned, racers, work.Unreported)).ToDictionary();
        var order = racers
            .OrderBy(racer => racer.Family.Parameters.Count > 0)
            .ThenBy(racer => Penalised(pilots[racer]));
        using var likelihood = new PairLikelihood(sample, work);
        var (fits, leader) = (new Dictionary<Candidate, PairFit>(), double.PositiveInfinity);
        foreach (var candidate in candidates.Except(racers).Concat(order))
        {
            // A pilot could strand a family on a ridge, so such a family has none. And a thinned
            // sample may have missed the rows that rule its estimate out.
            fits[candidate] =
                pilots.TryGetValue(candidate, out var pilot)
                && Chase(candidate, pilot) is var fit
                && double.IsFinite(fit.LogLikelihood)
                    ? fit
                    : PairFit.Climb(
                        likelihood,
                        candidate,
                        candidate.StartingPoint(roughTau),
                        SearchHints.None
                    );
            leader = double.MinNumber(leader, Penalised(fits[candidate]));
            work.Progress?.Invoke((double)fits.Count / candidates.Count);
        }

        return [.. candidates.Select(candidate => fits[candidate])];

        PairFit Chase(Candidate candidate, PairFit pilot)
        {
            var floor =
                (Penalised(pilot with { LogLikelihood = 0 }) - leader)
                    / (2 * weights.EffectiveShare)
                - Margin;
            return PairFit.Climb(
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
