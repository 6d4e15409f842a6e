using CopulaService.Domain.Copulas.Joint;

namespace CopulaService.Domain.Copulas;

/// <summary>All that validation, listing, fitting and the tests know of a family.</summary>
internal abstract class CopulaFamily
{
    public abstract string Name { get; }

    /// <summary>Which extremes occur together, unrotated.</summary>
    public abstract string Tails { get; }

    public abstract string WhenToChoose { get; }

    public abstract IReadOnlyList<Parameter> Parameters { get; }

    /// <summary>One for each parameter.</summary>
    public abstract IReadOnlyList<SearchAxis> SearchAxes { get; }

    /// <summary>
    /// The axis that sets the strength of dependence, which grows away from 0 on its scale.
    /// </summary>
    public virtual int StrengthAxis => 0;

    /// <summary>
    /// True if parameters can stand in for each other, or one can switch another off. The
    /// likelihood then has flat ridges, on which its slope and curvature say nothing of how high it
    /// goes.
    /// </summary>
    public virtual bool MayHaveRidges => Parameters.Count > 1;

    /// <summary>
    /// True if every rotation is itself a member of the family, so that a fit need try only one.
    /// </summary>
    public virtual bool IsClosedUnderRotation => false;

    /// <summary>The numbers of variables that it can join, in words.</summary>
    public virtual string Dimensions => "2";

    /// <summary>The name as people read it, such as <c>gumbel 180°</c>.</summary>
    public string NameAt(int rotation) => rotation == 0 ? Name : $"{Name} {rotation}°";

    /// <summary>
    /// Parameters, roughly right for this Kendall's tau, from which a fit starts.
    /// </summary>
    public abstract double[] StartingPoint(double tau);

    /// <summary>The formulas at parameters that are already within their bounds.</summary>
    public abstract PairKernel Bind(ReadOnlySpan<double> parameters);

    /// <summary>The copula of three or more variables, every pair of them alike.</summary>
    public virtual JointCopula Join(ReadOnlySpan<double> parameters, int dimension) =>
        throw JointCopula.WrongDimension("2 dimensions only");
}
