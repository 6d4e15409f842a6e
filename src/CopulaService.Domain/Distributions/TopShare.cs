using System.Runtime.CompilerServices;
using CopulaService.Domain.Numerics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CopulaService.Domain.Distributions;

/// <summary>
/// Converts probabilities when one distribution makes up the top share of another. For example,
/// years with a claim are the top share of all policy-years, and a spliced tail is the top share of
/// claims. A probability v within the top matches u overall, where 1 − u = share·(1 − v). Both
/// tails of v keep their precision.
/// </summary>
internal static class TopShare
{
    /// <summary>Returns the overall probability u, given v.</summary>
    public static Probability InTop(this Probability v, double share) =>
        Probability.Of(1 - share + share * v.Value, share * v.Complement);

    [MethodImpl(AggressiveInlining)]
    public static Lanes IsInTop(this ProbabilityLanes u, Lanes share) => Depth(u, share) > 0;

    /// <summary>
    /// Returns v, given u. A lane that is not in the top share gets ½, because every distribution's
    /// quantile is quickest to compute there.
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
