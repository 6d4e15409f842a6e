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

/// <summary>A candidate's estimate, and its log-likelihood against independence.</summary>
internal sealed record PairFit(PairCopula Copula, double LogLikelihood)
{
    // With few distinct observations a single one can raise a second peak, and looking for it costs
    // little.
    private const int FewCells = 512;

    // Log-likelihoods this close are equal, to within the rounding of small masses.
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
        return Climb(
            likelihood,
            candidate,
            candidate.StartingPoint(roughTau),
            sample.CellCount <= FewCells ? null : SearchHints.None
        );
    }

    /// <summary>
    /// The same family at the weakest dependence whose log-likelihood is within so much of this
    /// fit's.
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

        // On a parabola through independence, the answer is this share of the way back to it.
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
    /// Null to look for other peaks too. An estimate below their floor is unfinished.
    /// </param>
    public static PairFit Climb(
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
            ? BoxMaximiser.MaximiseWidely(Evaluate, lower, upper, start)
            : BoxMaximiser.Maximise(Evaluate, lower, upper, start, hints);

        // Perils that never claim together, or always do, have a likelihood that levels off toward
        // perfect dependence. A search stops anywhere on that plateau. The maximum is on the bound,
        // where it earns a warning.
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

        // A swap, so it also undoes itself.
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
