using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Copulas.Fitting;

/// <summary>
/// The form of one side of a cell. An interval from zero is kept apart, since a cdf at its lower
/// end costs nothing.
/// </summary>
internal enum SideShape
{
    FromZero,
    Inner,
    Point,
}

/// <summary>One side of a group of cells: all points, or all intervals.</summary>
internal sealed record CellSide(ProbabilityLanes[] Lower, ProbabilityLanes[] Upper)
{
    public bool IsPoint => ReferenceEquals(Lower, Upper);

    public static CellSide Allocate(int cells, bool isPoint)
    {
        var lower = new ProbabilityLanes[VectorsFor(cells)];
        return new(lower, isPoint ? lower : new ProbabilityLanes[lower.Length]);
    }

    public void Set(int cell, Probability lower, Probability upper) =>
        (Lower.Scalars()[cell], Upper.Scalars()[cell]) = (lower, upper);

    public CellSide At(int[] vectors)
    {
        var lower = Array.ConvertAll(vectors, i => Lower[i]);
        return new(lower, IsPoint ? lower : Array.ConvertAll(vectors, i => Upper[i]));
    }
}

/// <summary>
/// Distinct observations of a pair that share one form of likelihood. Padding repeats the last
/// cell, with no weight.
/// </summary>
/// <param name="Start">The number of its first cell in the sample. The rest follow.</param>
/// <param name="Depth">
/// How many successive cells make one observation, whose likelihood is their weighted mean. It is a
/// power of two.
/// </param>
internal sealed record CellGroup(
    int Start,
    int Count,
    CellSide First,
    CellSide Second,
    Lanes[] Weights,
    int Depth = 1
)
{
    /// <summary>The fewest vectors that hold only whole observations.</summary>
    public int Run => VectorsFor(Depth);

    public bool IsPoints => First.IsPoint && Second.IsPoint;

    /// <summary>
    /// Evenly spaced vectors, weighted up to stand for the rest. A small group, which may hold most
    /// rows, is kept whole.
    /// </summary>
    public CellGroup Thinned(int stride)
    {
        var runs = Weights.Length / Run;
        var kept = Math.Max(runs / stride, Math.Min(runs, 4));
        int[] vectors =
        [
            .. Enumerable
                .Range(0, kept)
                .SelectMany(i => Enumerable.Range(Run * (int)((i + 0.5) * runs / kept), Run)),
        ];
        return new(
            Start,
            vectors.Length * Width,
            First.At(vectors),
            Second.At(vectors),
            Array.ConvertAll(vectors, i => Weights[i] * ((double)runs / kept)),
            Depth
        );
    }
}

/// <summary>
/// A run of a group's vectors: the unit that threads share out, and by which sums are ordered.
/// </summary>
internal readonly record struct CellBlock(int Group, int From, int To);
