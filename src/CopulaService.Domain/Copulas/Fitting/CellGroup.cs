using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Copulas.Fitting;

/// <summary>
/// What one variable is in a cell: an interval that starts at 0, any other interval, or a point.
/// Intervals that start at 0 are grouped separately, because the cdf there needs no computing.
/// </summary>
internal enum SideShape
{
    FromZero,
    Inner,
    Point,
}

/// <summary>
/// One variable's values in a group of cells. They are all points or all intervals.
/// </summary>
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
/// Cells (see <see cref="PairSample"/>) whose sides have the same shapes, so that one likelihood
/// formula serves them all. Unused lanes at the end repeat the last cell, with a weight of 0.
/// </summary>
/// <param name="Start">
/// The index in the sample of the group's first cell. Its other cells follow in order.
/// </param>
/// <param name="CellsPerObservation">
/// The number of successive cells that make up one observation, which is a power of two. The
/// observation's likelihood is the weighted mean of theirs.
/// </param>
internal sealed record CellGroup(
    int Start,
    int Count,
    CellSide First,
    CellSide Second,
    Lanes[] Weights,
    int CellsPerObservation = 1
)
{
    /// <summary>The fewest vectors that hold only whole observations.</summary>
    public int VectorsPerObservation => VectorsFor(CellsPerObservation);

    public bool IsPoints => First.IsPoint && Second.IsPoint;

    /// <summary>
    /// A subsample of evenly spaced vectors, with their weights scaled up to represent the whole
    /// group. A small group is kept whole, because its few cells may account for most of the rows.
    /// </summary>
    public CellGroup Thinned(int stride)
    {
        var runs = Weights.Length / VectorsPerObservation;
        var kept = Math.Max(runs / stride, Math.Min(runs, 4));
        int[] vectors =
        [
            .. Enumerable
                .Range(0, kept)
                .SelectMany(i =>
                    Enumerable.Range(
                        VectorsPerObservation * (int)((i + 0.5) * runs / kept),
                        VectorsPerObservation
                    )
                ),
        ];
        return new(
            Start,
            vectors.Length * Width,
            First.At(vectors),
            Second.At(vectors),
            Array.ConvertAll(vectors, i => Weights[i] * ((double)runs / kept)),
            CellsPerObservation
        );
    }
}

/// <summary>
/// A range of one group's vectors. Each block is summed by one thread, and the blocks' totals are
/// added in a fixed order.
/// </summary>
internal readonly record struct CellBlock(int Group, int From, int To);
