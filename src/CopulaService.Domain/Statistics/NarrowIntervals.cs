using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Statistics;

/// <summary>
/// Decides when an interval may be treated as a point, in the trees of a vine after the first. Its
/// width must be under a tenth of its distance from 0 or 1. The variance of a normal score inside
/// it is then at most 0.0013, which limits how much the correlation can be distorted.
/// </summary>
internal static class NarrowIntervals
{
    private const double Share = 0.1;

    public static bool Include(Probability lower, Probability upper) =>
        Math.Abs(upper - lower) < Share * Math.Min(lower.Tail, upper.Tail);

    /// <summary>A mask of the lanes that are narrow.</summary>
    public static Lanes Among(ProbabilityLanes lower, ProbabilityLanes upper) =>
        Abs(upper - lower) < Share * Min(lower.Tail, upper.Tail);
}
