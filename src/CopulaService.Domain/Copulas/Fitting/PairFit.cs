using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Copulas.Fitting;

/// <summary>A family in one rotation, to be fitted.</summary>
internal sealed record Candidate(CopulaFamily Family, int Rotation)
{
    public bool IsQuarterTurn => Rotation % 180 != 0;
}

/// <summary>A candidate's estimate, and its log-likelihood against independence.</summary>
internal sealed record PairFit(PairCopula Copula, double LogLikelihood)
{
    /// <summary>The parameters whose estimates ended on a limit of the search.</summary>
    public IEnumerable<string> ParametersOnBounds => Copula.Definition.SearchAxes
        .Zip(Copula.Values, Copula.Definition.Parameters)
        .Where(entry => entry.Second == entry.First.Lower || entry.Second == entry.First.Upper)
        .Select(entry => entry.Third.Name);

    public static PairFit ByLikelihood(PairSample sample, Candidate candidate, double roughTau, CancellationToken cancellation)
    {
        var (family, axes) = (candidate.Family, candidate.Family.SearchAxes);
        var tau = family.IsClosedUnderRotation ? roughTau : Math.Max(candidate.IsQuarterTurn ? -roughTau : roughTau, 0);
        using var likelihood = new PairLikelihood(sample);
        var (best, logLikelihood) = BoxMaximiser.Maximise(
            point =>
            {
                cancellation.ThrowIfCancellationRequested();
                return likelihood.Evaluate(CopulaAt(point));
            },
            [.. axes.Select(axis => axis.ToScale(axis.Lower))],
            [.. axes.Select(axis => axis.ToScale(axis.Upper))],
            [.. axes.Zip(family.StartingPoint(tau), (axis, value) => axis.ToScale(Math.Clamp(value, axis.Lower, axis.Upper)))]);
        return new(CopulaAt(best), logLikelihood);

        PairCopula CopulaAt(double[] point) => new(family, [.. axes.Zip(point, (axis, x) => axis.ValueAt(x))], candidate.Rotation);
    }
}
