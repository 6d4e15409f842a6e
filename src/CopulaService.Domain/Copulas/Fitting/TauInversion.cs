using MathNet.Numerics.RootFinding;

namespace CopulaService.Domain.Copulas.Fitting;

/// <summary>
/// Finds the member of a one-parameter family that has a given Kendall's tau, anywhere within the
/// parameter's bounds. Tau is monotone in the parameter, so a table on the scale asinh(parameter)
/// brackets the root for Brent's method.
/// </summary>
internal sealed class TauInversion
{
    private const int Steps = 64;
    private const double InsideOpenEnd = 1e-12;
    private const double Accuracy = 1e-13;

    private readonly Candidate _candidate;
    private readonly (double Parameter, double Tau)[] _byTau;

    public TauInversion(Candidate candidate)
    {
        if (candidate.Family.Parameters is not [{ Bounds: var bounds }])
        {
            throw ProblemException.Impossible(
                "too-many-parameters",
                "method",
                $"Tau fixes one parameter, and {candidate.Family.Name} has "
                    + $"{candidate.Family.Parameters.Count}. "
                    + "Use the method likelihood."
            );
        }

        _candidate = candidate;
        var lower = bounds.IncludesLower ? bounds.Lower : bounds.Lower + InsideOpenEnd;
        var upper = bounds.IncludesUpper ? bounds.Upper : bounds.Upper - InsideOpenEnd;
        var inner = Enumerable
            .Range(1, Steps - 1)
            .Select(step =>
                Math.Sinh(double.Lerp(Math.Asinh(lower), Math.Asinh(upper), (double)step / Steps))
            );
        _byTau =
        [
            .. inner
                .Prepend(lower)
                .Append(upper)
                .Select(parameter => (parameter, TauAt(parameter))),
        ];
        if (_byTau[0].Tau > _byTau[^1].Tau)
        {
            Array.Reverse(_byTau);
        }
    }

    /// <summary>The member with this tau. It is refused if there is none.</summary>
    public PairCopula Exactly(double tau) =>
        tau >= _byTau[0].Tau - Accuracy && tau <= _byTau[^1].Tau + Accuracy
            ? Nearest(tau)
            : throw ProblemException.Impossible(
                "tau-out-of-reach",
                "families",
                $"The sample's tau is {tau:0.#######}, and {_candidate} reaches only "
                    + $"{Tidy(_byTau[0].Tau)} to {Tidy(_byTau[^1].Tau)}."
            );

    /// <summary>The member with this tau, or else the one at the nearer end of the range.</summary>
    public PairCopula Nearest(double tau)
    {
        var above = Array.FindIndex(_byTau, entry => entry.Tau >= tau);
        if (above <= 0 || _byTau[above].Tau == tau)
        {
            return CopulaAt(_byTau[above < 0 ? Steps : above].Parameter);
        }

        var (from, to) = (_byTau[above - 1].Parameter, _byTau[above].Parameter);
        return CopulaAt(
            Brent.FindRoot(
                parameter => TauAt(parameter) - tau,
                Math.Min(from, to),
                Math.Max(from, to),
                Accuracy,
                200
            )
        );
    }

    // Adding 0 turns −0 into 0.
    private static string Tidy(double tau) => $"{Math.Round(tau, 7) + 0:0.#######}";

    private double TauAt(double parameter) => CopulaAt(parameter).Kernel.KendallTau;

    private PairCopula CopulaAt(double parameter) =>
        new(_candidate.Family, [parameter], _candidate.Rotation);
}
