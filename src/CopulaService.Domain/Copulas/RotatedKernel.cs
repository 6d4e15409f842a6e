using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Copulas;

/// <summary>
/// A kernel rotated by 0, 90, 180 or 270 degrees. The densities are c90(u, v) = c(v, 1 − u),
/// c180(u, v) = c(1 − u, 1 − v) and c270(u, v) = c(1 − v, u). These are true rotations, not just
/// reflections, which matters for an asymmetric copula. Prepare the arguments with
/// <see cref="First"/> and <see cref="Second"/>, which reflect them as needed.
/// </summary>
internal sealed class RotatedKernel
{
    private readonly PairKernel _kernel;
    private readonly bool _flipsFirst;
    private readonly bool _flipsSecond;

    public RotatedKernel(PairKernel kernel, int rotation)
        : this(
            rotation % 180 == 0 ? kernel : kernel.Transposed,
            rotation is 90 or 180,
            rotation is 180 or 270,
            null
        ) { }

    private RotatedKernel(
        PairKernel kernel,
        bool flipsFirst,
        bool flipsSecond,
        RotatedKernel? transposed
    )
    {
        (_kernel, _flipsFirst, _flipsSecond) = (kernel, flipsFirst, flipsSecond);
        Transposed = transposed ?? new(kernel.Transposed, flipsSecond, flipsFirst, this);
    }

    public static IReadOnlyList<int> Rotations { get; } = [0, 90, 180, 270];

    /// <summary>The same copula with its arguments swapped.</summary>
    public RotatedKernel Transposed { get; }

    public double PreparationKey => _kernel.PreparationKey;

    public double KendallTau => IsQuarterTurn ? 0 - _kernel.KendallTau : _kernel.KendallTau;

    public double SpearmanRho => IsQuarterTurn ? 0 - _kernel.SpearmanRho : _kernel.SpearmanRho;

    public double LowerTail =>
        IsQuarterTurn ? _kernel.OpposingTail
        : _flipsFirst ? _kernel.UpperTail
        : _kernel.LowerTail;

    public double UpperTail =>
        IsQuarterTurn ? _kernel.OpposingTail
        : _flipsFirst ? _kernel.LowerTail
        : _kernel.UpperTail;

    private bool IsQuarterTurn => _flipsFirst != _flipsSecond;

    public Coordinate First(ProbabilityLanes u) => _kernel.Prepare(u.FlippedIf(_flipsFirst));

    public Coordinate Second(ProbabilityLanes v) => _kernel.Prepare(v.FlippedIf(_flipsSecond));

    public Lanes LogDensity(in Coordinate u, in Coordinate v) => _kernel.LogDensity(u, v);

    public Lanes Cdf(in Coordinate u, in Coordinate v)
    {
        var first = u.U.FlippedIf(_flipsFirst).Value;
        var second = v.U.FlippedIf(_flipsSecond).Value;

        // On the edge of the unit square, every copula equals min(u, v). A fit often meets whole
        // vectors of such points, and can skip the formula for them.
        var onEdge = u.U.IsEnd | v.U.IsEnd;
        if (All(onEdge))
        {
            return Min(first, second);
        }

        var c = _kernel.Cdf(u, v);
        c = _flipsFirst ? v.U.Value - c : c;
        c = _flipsSecond ? first - c : c;
        return Where(onEdge, Min(first, second), Min(Max(c, 0), Min(first, second)));
    }

    public ProbabilityLanes H1(in Coordinate u, in Coordinate v)
    {
        var atEnd = v.U.IsEnd;
        return (All(atEnd) ? v.U : ProbabilityLanes.Choose(atEnd, v.U, _kernel.H1(u, v))).FlippedIf(
            _flipsSecond
        );
    }

    public ProbabilityLanes H2(in Coordinate u, in Coordinate v) => Transposed.H1(v, u);

    public ProbabilityLanes InverseH1(in Coordinate u, ProbabilityLanes w) =>
        _kernel.InverseH1(u, w.FlippedIf(_flipsSecond)).FlippedIf(_flipsSecond);

    public ProbabilityLanes InverseH2(ProbabilityLanes w, in Coordinate v) =>
        Transposed.InverseH1(v, w);
}
