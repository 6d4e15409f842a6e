using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Copulas;

/// <summary>The formulas of one family at fixed parameters, unrotated. No lane's result may depend on its neighbours.</summary>
internal abstract class PairKernel
{
    /// <summary>Kernels of one family with equal keys prepare equal coordinates.</summary>
    public virtual double PreparationKey => 0;

    /// <summary>The copula with its arguments swapped, which prepares the same coordinates. Its h1 is this one's h2.</summary>
    public virtual PairKernel Transposed => this;

    public abstract double KendallTau { get; }

    /// <summary>12 E[UV] − 3, drawing V from U by its inverse h, which stays smooth under strong dependence.</summary>
    public virtual double SpearmanRho =>
        Math.Clamp(12 * UnitQuadrature.Integrate((u, w) => (u.Value - 0.5) * (InverseH1(Prepare(u), w).Value - 0.5)), -1, 1);

    public virtual double LowerTail => 0;

    public virtual double UpperTail => 0;

    /// <summary>The tail coefficient of one large value with one small, which a quarter turn brings onto the diagonal.</summary>
    public virtual double OpposingTail => 0;

    public virtual Coordinate Prepare(ProbabilityLanes u) => new(u);

    public abstract Lanes Cdf(in Coordinate u, in Coordinate v);

    public abstract Lanes LogDensity(in Coordinate u, in Coordinate v);

    /// <summary>∂C/∂u = P(V ≤ v | U = u).</summary>
    public abstract ProbabilityLanes H1(in Coordinate u, in Coordinate v);

    /// <summary>The v at which h1(u, v) = w.</summary>
    public abstract ProbabilityLanes InverseH1(in Coordinate u, ProbabilityLanes w);
}
