using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Copulas.Fitting;

/// <summary>
/// The probability of a rectangle, when it is too small to compute as a difference of cdfs.
/// H-functions stay precise in both tails. So this takes their difference across the wider side,
/// and integrates it along the narrower side.
/// </summary>
internal static class SmallRectangle
{
    /// <summary>A difference of cdfs below this has fewer than six good digits.</summary>
    public const double Threshold = 1e-10;

    // The tanh-sinh rule puts most of its nodes near the ends. That suits a rectangle far from
    // where the density is high, whose probability is concentrated at one end of a side.
    private static readonly (Probability Node, double Weight)[] Rule =
    [
        .. Enumerable
            .Range(-24, 49)
            .Select(step =>
            {
                var node = ProbabilityLanes.OfLogit(Splat(Math.PI * Math.Sinh(step / 8.0))).First;
                return (node, Math.PI / 8 * Math.Cosh(step / 8.0) * node.Value * node.Complement);
            }),
    ];

    /// <summary>
    /// Returns the probability in the wanted lanes, and 0 in the others. It is also 0 where the
    /// h-functions are within 1e-100 of 0 or 1.
    /// </summary>
    public static Lanes Of(
        RotatedKernel kernel,
        (ProbabilityLanes Lower, ProbabilityLanes Upper) u,
        (ProbabilityLanes Lower, ProbabilityLanes Upper) v,
        Lanes wanted
    )
    {
        var firstIsNarrower = u.Upper - u.Lower < v.Upper - v.Lower;
        return AlongFirst(kernel, u, v, wanted & firstIsNarrower)
            + AlongFirst(kernel.Transposed, v, u, wanted & ~firstIsNarrower);
    }

    private static Lanes AlongFirst(
        RotatedKernel kernel,
        (ProbabilityLanes Lower, ProbabilityLanes Upper) u,
        (ProbabilityLanes Lower, ProbabilityLanes Upper) v,
        Lanes wanted
    )
    {
        if (!Any(wanted))
        {
            return Lanes.Zero;
        }

        var (lower, upper) = (kernel.Second(v.Lower), kernel.Second(v.Upper));
        var sum = Lanes.Zero;
        foreach (var (node, weight) in Rule)
        {
            var point = kernel.First(ProbabilityLanes.Between(u.Lower, u.Upper, node));
            sum = Fma(kernel.H1(point, upper) - kernel.H1(point, lower), weight, sum);
        }

        return Where(wanted, sum * (u.Upper - u.Lower), Lanes.Zero);
    }
}
