using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Pricing.Sampling;

/// <summary>
/// A layout of Sobol points whose first coordinate a is pushed into a peril's tail: 1 − U = a⁴,
/// with weight 4a³. Strata of a run from the far tail inward, so the points at which the peril
/// claims are a prefix for any claim probability. Each stratum is two vectors, holding one point
/// from each of the sequence's 16 runs, which serve as replicates.
/// </summary>
internal readonly struct TailStrata(int points)
{
    public const int Replicates = 2 * Width;

    public int Count { get; } = points / Replicates;

    public static ProbabilityLanes Uniform(Lanes a) => ProbabilityLanes.Of(a * a * (a * a)).Flipped;

    public static Lanes Weight(Lanes a) => 4 * a * a * a;

    /// <summary>The a at which 1 − U is this share.</summary>
    public static double Depth(double share) => Math.Sqrt(Math.Sqrt(share));

    /// <summary>Where the point with this number in the sequence is kept.</summary>
    public int PlaceOf(int point, double a) => (int)(a * Count) * Replicates + point / Count;

    /// <summary>How many strata hold every point up to this depth.</summary>
    public int Within(double depth) => Math.Min((int)(depth * Count) + 1, Count);
}
