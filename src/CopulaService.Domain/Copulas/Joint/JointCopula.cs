using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Copulas.Joint;

/// <summary>A copula of any number of variables. A span of lanes holds eight points, one vector for each variable.</summary>
internal abstract class JointCopula(int dimension)
{
    public const int MaxDimension = 200;

    public int Dimension => dimension;

    public static ProblemException WrongDimension(string allowed) =>
        ProblemException.Impossible("wrong-dimension", "dimension", $"This copula exists for {allowed}.");

    /// <summary>Eight exact draws.</summary>
    public abstract void Draw(RandomStream random, Span<ProbabilityLanes> points);

    /// <summary>Null where there is no usable form.</summary>
    public virtual Lanes? Cdf(ReadOnlySpan<ProbabilityLanes> points) => null;

    /// <summary>Null where there is no usable form.</summary>
    public virtual Lanes? LogDensity(ReadOnlySpan<ProbabilityLanes> points) => null;

    /// <summary>The copula of two of the variables.</summary>
    public abstract PairKernel Margin(int first, int second);
}
