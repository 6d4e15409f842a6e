using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Statistics;

/// <summary>
/// Says when an interval can stand in for a point above the first tree of a vine: when it is under
/// a tenth of its distance from 0 or 1. A normal score then varies inside it by a variance of at
/// most 0.0013, which bounds the correlation that could be lost or invented.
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
