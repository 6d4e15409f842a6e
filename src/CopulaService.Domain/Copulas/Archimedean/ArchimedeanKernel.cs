using CopulaService.Domain.Copulas.Joint;
using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Copulas.Archimedean;

/// <summary>
/// Derives a pair copula's functions from its generator φ alone. In a <see cref="Coordinate"/>, the
/// score is ln φ(u) and the companion is ln(−φ′(u)). A family that stores anything else there must
/// override the cdf, the density and the h-function with its own closed forms.
/// </summary>
internal class ArchimedeanKernel(Generator generator) : PairKernel
{
    // Tail coefficients are limits. They are evaluated at these values of ln u, which are so
    // extreme that every correction term has underflowed.
    private const double FarBelow = -1e5;
    private const double NearOne = -1e-100;

    public Generator Generator => generator;

    public override double PreparationKey => double.NaN;

    /// <summary>1 + 4∫φ/φ′.</summary>
    public override double KendallTau =>
        4
        * UnitQuadrature.Integrate(u =>
            generator.At(u.LogValue) is var at ? 0.25 - Exp(at.LogValue - at.LogSlope) : default
        );

    /// <summary>The limit of ψ(2t)/ψ(t) as t nears φ(0).</summary>
    public override double LowerTail => Math.Round(Math.Exp(Doubled(FarBelow) - FarBelow), 10);

    /// <summary>2 minus the limit of (1 − ψ(2t))/(1 − ψ(t)) as t nears 0.</summary>
    public override double UpperTail => Math.Abs(Math.Round(2 - Doubled(NearOne) / NearOne, 10));

    /// <summary>
    /// Extends a family's pair copula to the given number of variables, at the same parameters.
    /// </summary>
    public static JointCopula Join(PairKernel pair, int dimension) =>
        pair switch
        {
            ArchimedeanKernel { Generator: JointGenerator joint }
                when dimension <= joint.MaxDimension => new ArchimedeanCopula(
                joint,
                pair,
                dimension
            ),
            ArchimedeanKernel { Generator.MaxDimension: > 2 and var most } =>
                throw JointCopula.WrongDimension($"2 to {most} dimensions at this parameter"),
            ArchimedeanKernel => throw JointCopula.WrongDimension(
                "2 dimensions only at this parameter"
            ),
            _ => Families.Independence.Family.Join([], dimension),
        };

    public override Coordinate Prepare(ProbabilityLanes u) =>
        generator.At(u.LogValue) is var at ? new(u, at.LogValue, at.LogSlope) : default;

    public override Lanes Cdf(in Coordinate u, in Coordinate v) => Exp(LogCdf(u, v));

    // c = φ″(C)φ′(u)φ′(v)/(−φ′(C))³.
    public override Lanes LogDensity(in Coordinate u, in Coordinate v)
    {
        var logCdf = LogCdf(u, v);
        var at = generator.At(logCdf);
        return Where(
            logCdf > double.NegativeInfinity,
            at.LogHazard + (u.Companion - at.LogSlope) + v.Companion,
            Splat(double.NegativeInfinity)
        );
    }

    // h1 = φ′(u)/φ′(C).
    public override ProbabilityLanes H1(in Coordinate u, in Coordinate v)
    {
        var logCdf = LogCdf(u, v);
        var end = generator.At(logCdf);
        var logH = Where(
            logCdf > double.NegativeInfinity,
            u.Companion - end.LogSlope,
            Splat(double.NegativeInfinity)
        );
        var isNearOne = logH > -5e-3;
        if (Any(isNearOne))
        {
            // Near h1 = 1 the difference above loses its digits. But −ln h1 is also the integral of
            // the hazard φ″/φ′² from φ(u) to φ(u) + φ(v). Simpson's rule for that integral is more
            // precise, and is used wherever it agrees with the difference to within rounding error.
            var start = generator.At(u.U.LogValue);
            var middle = generator.At(generator.Inverse(LogSumExp(u.Score, v.Score - Math.Log(2))));
            var bySimpson =
                (
                    Exp(start.LogHazard + v.Score)
                    + 4 * Exp(middle.LogHazard + v.Score)
                    + Exp(end.LogHazard + v.Score)
                ) / -6;
            var rounding =
                1e-14
                * (5 + Abs(u.Companion) + Min(Abs(u.Score) * Exp(start.LogHazard + u.Score), 1e4));
            logH = Where(isNearOne & (Abs(bySimpson - logH) < rounding), bySimpson, logH);
        }

        return ProbabilityLanes.OfLog(Min(logH, 0));
    }

    private Lanes LogCdf(in Coordinate u, in Coordinate v) =>
        generator.Inverse(LogSumExp(u.Score, v.Score));

    private double Doubled(double logU) =>
        generator.Inverse(generator.At(Splat(logU)).LogValue + Math.Log(2)).First();
}
