using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Copulas.Fitting;

/// <summary>A family in one rotation, to be fitted.</summary>
internal sealed record Candidate(CopulaFamily Family, int Rotation)
{
    public bool IsQuarterTurn => Rotation % 180 != 0;

    /// <summary>Parameters that are roughly right for data of this tau.</summary>
    public double[] StartingPoint(double tau) =>
        Family.StartingPoint(
            Family.IsClosedUnderRotation ? tau : Math.Max(IsQuarterTurn ? -tau : tau, 0)
        );

    public override string ToString() => Family.NameAt(Rotation);
}

/// <summary>A fitted copula and its log-likelihood, which is 0 for independence.</summary>
internal sealed record PairFit(PairCopula Copula, double LogLikelihood)
{
    // With at most this many distinct observations, a single one can give the likelihood a second
    // peak. Searching for other peaks is cheap on so small a sample.
    private const int FewCells = 512;

    // Log-likelihoods this close are treated as equal. Rounding in the probabilities of small cells
    // can cause such a difference.
    private const double Level = 1e-5;
    private const double PlateauStep = 0.25;
    private const int MostWeakeningSteps = 12;

    /// <summary>The parameters whose estimates ended on a limit of the search.</summary>
    public IEnumerable<string> ParametersOnBounds =>
        Copula
            .Definition.SearchAxes.Zip(Copula.Values, Copula.Definition.Parameters)
            .Where(entry => entry.Second == entry.First.Lower || entry.Second == entry.First.Upper)
            .Select(entry => entry.Third.Name);

    public static Warning OnBound(string edge, string parameter, PairCopula copula) =>
        new(
            "estimate-on-bound",
            $"On {edge}, {parameter} of {copula} is at the limit of its search. "
                + "The family may not suit these perils."
        );

    public static PairFit ByLikelihood(
        PairSample sample,
        Candidate candidate,
        double roughTau,
        Work work
    )
    {
        using var likelihood = new PairLikelihood(sample, work);
        return Maximise(
            likelihood,
            candidate,
            candidate.StartingPoint(roughTau),
            sample.CellCount <= FewCells ? null : SearchHints.None
        );
    }

    /// <summary>
    /// Returns the same family with its dependence weakened, until the log-likelihood is about
    /// <paramref name="shortfall"/> below this fit's.
    /// </summary>
    public PairFit Weakened(PairLikelihood likelihood, double shortfall)
    {
        var (family, target) = (Copula.Definition, LogLikelihood - shortfall);
        var axis = family.SearchAxes[family.StrengthAxis];
        var top = axis.ToScale(Copula.Values[family.StrengthAxis]);
        var (weak, strong, best) = (
            Math.Clamp(0, axis.ToScale(axis.Lower), axis.ToScale(axis.Upper)),
            top,
            this
        );

        // The first guess assumes that the log-likelihood is a parabola that is 0 at independence.
        // The answer is then √(shortfall/log-likelihood) of the way from the peak to independence.
        var next =
            top
            + (weak - top)
                * Math.Min(Math.Sqrt(shortfall / Math.Max(LogLikelihood, shortfall)), 0.5);
        for (var step = 0; step < MostWeakeningSteps; step++)
        {
            double[] values = [.. Copula.Values];
            values[family.StrengthAxis] = axis.ValueAt(next);
            var copula = new PairCopula(family, values, Copula.Rotation);
            var trial = new PairFit(copula, likelihood.Evaluate(copula));
            if (Math.Abs(trial.LogLikelihood - target) < shortfall / 4)
            {
                return trial;
            }

            (weak, strong, best) =
                trial.LogLikelihood > target ? (weak, next, trial) : (next, strong, best);
            var onParabola =
                top + (next - top) * Math.Sqrt(shortfall / (LogLikelihood - trial.LogLikelihood));
            next =
                step == 0 && (onParabola - weak) * (onParabola - strong) < 0
                    ? onParabola
                    : (weak + strong) / 2;
        }

        return best;
    }

    /// <param name="hints">
    /// Hints that shorten the search, or null to look for other peaks too. If the result is below
    /// the hints' floor, the search may have stopped short of the maximum.
    /// </param>
    public static PairFit Maximise(
        PairLikelihood likelihood,
        Candidate candidate,
        IReadOnlyList<double> from,
        SearchHints? hints
    )
    {
        var family = candidate.Family;
        var axes = StrengthFirst(family.SearchAxes);
        double[] lower = [.. axes.Select(axis => axis.ToScale(axis.Lower))],
            upper = [.. axes.Select(axis => axis.ToScale(axis.Upper))];
        double[] start =
        [
            .. axes.Zip(StrengthFirst(from), (axis, at) =>
                axis.ToScale(Math.Clamp(at, axis.Lower, axis.Upper))
            ),
        ];
        var (best, logLikelihood) = hints is null
            ? BoxMaximiser.MaximiseMultiStart(Evaluate, lower, upper, start)
            : BoxMaximiser.Maximise(Evaluate, lower, upper, start, hints);

        // If two perils never claim together, or always do, the likelihood levels off toward
        // perfect dependence, and a search can stop anywhere on that plateau. The true maximum is
        // on the bound, so the estimate is moved there, where it triggers a warning.
        if (axes.Length > 0 && logLikelihood > Math.Max(Level, hints?.Floor ?? 0))
        {
            var bound = best[0] < 0 ? lower[0] : upper[0];
            double[] stronger =
            [
                best[0] + Math.Clamp(bound - best[0], -PlateauStep, PlateauStep),
                .. best[1..],
            ];
            double[] strongest = [bound, .. best[1..]];
            if (
                Evaluate(stronger) > logLikelihood - Level
                && Evaluate(strongest) is var limit
                && limit > logLikelihood - Level
            )
            {
                (best, logLikelihood) = (strongest, limit);
            }
        }

        return new(CopulaAt(best), logLikelihood);

        double Evaluate(double[] point) => likelihood.Evaluate(CopulaAt(point));

        PairCopula CopulaAt(double[] point) =>
            new(
                family,
                StrengthFirst([.. axes.Zip(point, (axis, x) => axis.ValueAt(x))]),
                candidate.Rotation
            );

        // Swaps the strength parameter with the first. Applying it again restores the order.
        T[] StrengthFirst<T>(IReadOnlyList<T> items) =>
            [
                .. items.Select(
                    (item, i) =>
                        i == 0 ? items[family.StrengthAxis]
                        : i == family.StrengthAxis ? items[0]
                        : item
                ),
            ];
    }
}
