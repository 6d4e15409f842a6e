using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Copulas.Fitting;

/// <summary>
/// The probability of a rectangle that is too small to be a difference of cdfs. H-functions keep
/// their digits in both tails, so their difference across the wider side is integrated along the
/// narrower.
/// </summary>
internal static class SmallMass
{
    /// <summary>A difference of cdfs below this has fewer than six good digits.</summary>
    public const double Threshold = 1e-10;

    // The tanh-sinh rule, since far from the copula's ridge the mass crowds against one end of a
    // side.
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
    /// The mass in the wanted lanes. It is 0 in the others, and where the h-functions are within
    /// 1e-100 of an end.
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
