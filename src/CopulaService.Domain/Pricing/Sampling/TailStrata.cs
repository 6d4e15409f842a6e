using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Pricing.Sampling;

/// <summary>
/// Arranges Sobol points so that many lie far in one peril's upper tail. A point's first coordinate
/// a is its "depth", and gives the peril the rank U = 1 − a⁴, with weight 4a³. A small depth is a
/// large loss.
///
/// The points are stored in equal strata of a, starting from the far tail. So for any claim
/// probability, the points at which the peril claims come first. The Sobol sequence is cut into 16
/// runs, which serve as replicates. Each stratum holds one point from each run, and so fills two
/// vectors.
/// </summary>
internal readonly struct TailStrata(int points)
{
    public const int Replicates = 2 * Width;

    public int Count { get; } = points / Replicates;

    public static ProbabilityLanes Uniform(Lanes a) => ProbabilityLanes.Of(a * a * (a * a)).Flipped;

    public static Lanes Weight(Lanes a) => 4 * a * a * a;

    /// <summary>The depth a at which 1 − U equals this share.</summary>
    public static double Depth(double share) => Math.Sqrt(Math.Sqrt(share));

    /// <summary>
    /// The index at which a point is stored, given its number in the sequence and its depth.
    /// </summary>
    public int PlaceOf(int point, double a) => (int)(a * Count) * Replicates + point / Count;

    /// <summary>How many strata hold every point up to this depth.</summary>
    public int Within(double depth) => Math.Min((int)(depth * Count) + 1, Count);
}
