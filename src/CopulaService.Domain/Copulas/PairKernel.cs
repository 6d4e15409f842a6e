using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Copulas;

/// <summary>
/// The formulas of one copula family at fixed parameters, before any rotation. The result in each
/// lane must not depend on the other lanes.
/// </summary>
internal abstract class PairKernel
{
    /// <summary>
    /// If two kernels of one family have equal keys, <see cref="Prepare"/> gives the same result in
    /// both, so a fit can reuse it. A key of NaN never matches.
    /// </summary>
    public virtual double PreparationKey => 0;

    /// <summary>
    /// The copula with its arguments swapped, whose h1 is this copula's h2. Its
    /// <see cref="Prepare"/> must give the same results as this one's.
    /// </summary>
    public virtual PairKernel Transposed => this;

    /// <summary>
    /// 4 E[C(U, V)] − 1, integrated over independent uniforms U and W, with V as the inverse
    /// h-function of W given U.
    /// </summary>
    public virtual double KendallTau =>
        4
        * UnitQuadrature.Integrate(
            (u, w) => Cdf(Prepare(u), Prepare(InverseH1(Prepare(u), w))) - 0.25
        );

    /// <summary>
    /// 12 E[UV] − 3, integrated in the same way as <see cref="KendallTau"/>. That integrand stays
    /// smooth even under strong dependence.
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
    /// The tail coefficient for one variable being large while the other is small. After a rotation
    /// by 90 or 270 degrees, it becomes the upper and lower tail coefficient.
    /// </summary>
    public virtual double OpposingTail => 0;

    public virtual Coordinate Prepare(ProbabilityLanes u) => new(u);

    public abstract Lanes Cdf(in Coordinate u, in Coordinate v);

    public abstract Lanes LogDensity(in Coordinate u, in Coordinate v);

    /// <summary>The h-function, or conditional cdf: ∂C/∂u = P(V ≤ v | U = u).</summary>
    public abstract ProbabilityLanes H1(in Coordinate u, in Coordinate v);

    /// <summary>
    /// The v at which h1(u, v) = w. Unless a family has a closed form, Newton's method finds it on
    /// the logit scale, where h1 is nearly linear.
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
