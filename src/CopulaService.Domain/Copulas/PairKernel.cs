using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Copulas;

/// <summary>
/// The formulas of one family at fixed parameters, unrotated. No lane's result may depend on its
/// neighbours.
/// </summary>
internal abstract class PairKernel
{
    /// <summary>
    /// Kernels of one family with equal keys prepare equal coordinates. NaN equals no key.
    /// </summary>
    public virtual double PreparationKey => 0;

    /// <summary>
    /// The copula with its arguments swapped, which prepares the same coordinates. Its h1 is this
    /// one's h2.
    /// </summary>
    public virtual PairKernel Transposed => this;

    /// <summary>4 E[C(U, V)] − 1, drawing V from U by its inverse h.</summary>
    public virtual double KendallTau =>
        4
        * UnitQuadrature.Integrate(
            (u, w) => Cdf(Prepare(u), Prepare(InverseH1(Prepare(u), w))) - 0.25
        );

    /// <summary>
    /// 12 E[UV] − 3, drawing V from U by its inverse h, which stays smooth under strong dependence.
    /// </summary>
    public virtual double SpearmanRho =>
        Math.Clamp(
            12
                * UnitQuadrature.Integrate(
                    (u, w) => (u.Value - 0.5) * (InverseH1(Prepare(u), w).Value - 0.5)
                ),
            -1,
            1
        );

    public virtual double LowerTail => 0;

    public virtual double UpperTail => 0;

    /// <summary>
    /// The tail coefficient of one large value with one small, which a quarter turn brings onto the
    /// diagonal.
    /// </summary>
    public virtual double OpposingTail => 0;

    public virtual Coordinate Prepare(ProbabilityLanes u) => new(u);

    public abstract Lanes Cdf(in Coordinate u, in Coordinate v);

    public abstract Lanes LogDensity(in Coordinate u, in Coordinate v);

    /// <summary>∂C/∂u = P(V ≤ v | U = u).</summary>
    public abstract ProbabilityLanes H1(in Coordinate u, in Coordinate v);

    /// <summary>
    /// The v at which h1(u, v) = w. Without a closed form, it is solved in logits, where h1 is
    /// nearly a line.
    /// </summary>
    public virtual ProbabilityLanes InverseH1(in Coordinate u, ProbabilityLanes w)
    {
        var target = w.LogValue - w.LogComplement;
        var root = new BracketedNewton(
            0.5 * (target + u.U.LogValue - u.U.LogComplement),
            -Probability.LargestLogit,
            Probability.LargestLogit
        );
        while (root.Continues)
        {
            var v = Prepare(ProbabilityLanes.OfLogit(root.Estimate));
            var h = H1(u, v);
            var slope =
                Exp(LogDensity(u, v)) * v.U.Value * v.U.Complement / (h.Value * h.Complement);
            root.Step(Log(h.Value / h.Complement) - target, slope);
        }

        return ProbabilityLanes.OfLogit(root.Estimate);
    }
}
