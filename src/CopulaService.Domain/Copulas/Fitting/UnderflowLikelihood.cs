using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Copulas.Fitting;

/// <summary>
/// The likelihood of a cell whose conditional probability is under 1e-100, so that a difference of
/// h-functions gives 0. That far into the tail, the density decays almost exponentially from one
/// corner of the cell, and that exponential is integrated instead. The result continues the
/// ordinary formula, so a search meets no jump in the likelihood.
/// </summary>
internal static class UnderflowLikelihood
{
    // The step used to measure the rate of decay. It is a share of the side's width, or of the
    // corner's distance from 0 or 1 if that is less.
    private const double SlopeStep = 1e-5;

    /// <summary>The log of the mean density over the cell. Either side may be a point.</summary>
    public static Lanes LogMeanDensity(RotatedKernel kernel, PreparedSide u, PreparedSide v, int i)
    {
        var (highest, result) = (
            Splat(double.NegativeInfinity),
            LogDensity(u.Midpoint(i), v.Midpoint(i))
        );
        foreach (
            var (first, second) in EndsOf(u, i)
                .SelectMany(first => EndsOf(v, i).Select(second => (first, second)))
        )
        {
            var corner = LogDensity(first.At, second.At);
            var mean =
                corner
                + LogMeanDecay((corner - LogDensity(first.Inside, second.At)) / first.Share)
                + LogMeanDecay((corner - LogDensity(first.At, second.Inside)) / second.Share);
            var isBest =
                ~(first.At.IsEnd | second.At.IsEnd)
                & (corner > highest)
                & (Abs(mean) < double.MaxValue);
            (highest, result) = (Where(isBest, corner, highest), Where(isBest, mean, result));
        }

        return result;

        Lanes LogDensity(ProbabilityLanes first, ProbabilityLanes second) =>
            kernel.LogDensity(kernel.First(first), kernel.Second(second));
    }

    // The log of the mean of e^(−rate·t) for t from 0 to 1.
    private static Lanes LogMeanDecay(Lanes rate) =>
        Max(rate, 1e-12) is var fall ? Log(-Expm1(-fall) / fall) : default;

    private static End[] EndsOf(PreparedSide side, int i)
    {
        var (lower, upper) = side.Ends(i);
        if (side.Side.IsPoint)
        {
            return [new(lower, lower, Lanes.One)];
        }

        var (fromLower, fromUpper) = (ShareAt(lower), ShareAt(upper));
        return
        [
            new(
                lower,
                ProbabilityLanes.Between(lower, upper, ProbabilityLanes.Of(fromLower)),
                fromLower
            ),
            new(
                upper,
                ProbabilityLanes.Between(lower, upper, ProbabilityLanes.Of(fromUpper).Flipped),
                fromUpper
            ),
        ];

        Lanes ShareAt(ProbabilityLanes end) =>
            SlopeStep * Min(Min(end.Value, end.Complement) / side.Width(i), 1);
    }

    /// <param name="Inside">
    /// A point inside the side, whose distance from the end is <c>Share</c> times the side's width.
    /// </param>
    private readonly record struct End(ProbabilityLanes At, ProbabilityLanes Inside, Lanes Share);
}
