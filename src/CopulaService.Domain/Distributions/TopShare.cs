using System.Runtime.CompilerServices;
using CopulaService.Domain.Numerics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CopulaService.Domain.Distributions;

/// <summary>
/// Levels of a law that fills the top share of another, as claims do among policy-years and a tail
/// does among claims: 1 − u = share·(1 − v). Both tails of v keep their digits.
/// </summary>
internal static class TopShare
{
    /// <summary>u, from v.</summary>
    public static Probability InTop(this Probability v, double share) =>
        Probability.Of(1 - share + share * v.Value, share * v.Complement);

    [MethodImpl(AggressiveInlining)]
    public static Lanes IsInTop(this ProbabilityLanes u, Lanes share) => Depth(u, share) > 0;

    /// <summary>
    /// v, from u. A lane below the top gets ½, which is every law's quickest quantile.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static ProbabilityLanes WithinTop(this ProbabilityLanes u, Lanes share)
    {
        var (depth, scale) = (Depth(u, share), 1 / share);
        return ProbabilityLanes.Choose(
            depth > 0,
            ProbabilityLanes.Of(depth * scale, u.Complement * scale),
            Probability.Half
        );
    }

    // u − (1 − share).
    [MethodImpl(AggressiveInlining)]
    private static Lanes Depth(ProbabilityLanes u, Lanes share) =>
        u.Folded + Where(u.IsUpper, share, share - 1);
}
