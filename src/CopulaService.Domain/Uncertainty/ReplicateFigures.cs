using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Uncertainty;

/// <summary>
/// The same few figures under each replicate of a model, and the intervals that they give.
///
/// Replicates are priced roughly, on common random numbers, so they share much of their numerical
/// error. The model itself is priced in that way too, as a reference. The gap between the reference
/// and the precise figure measures the shared error, which is then taken out.
/// </summary>
/// <param name="rows">
/// The reference's figures, and then each replicate's. NaN marks one that could not be computed.
/// </param>
internal sealed class ReplicateFigures(IReadOnlyList<double[]> rows, double confidence)
{
    // However far out a replicate is, it is corrected by at most this many times the gap.
    private const double MostCorrection = 2;

    public static Bounds Confidences => Bounds.Open(0, 1);

    public int Replicates => rows.Count - 1;

    public IEnumerable<Warning> Warnings =>
        CountWarnings(Replicates, confidence).Concat(RefusalWarnings());

    private double Tail => (1 - confidence) / 2;

    public static IEnumerable<Warning> CountWarnings(int replicates, double confidence) =>
        Math.Ceiling(2 / (1 - confidence) - 1 - 1e-9) is var needed && replicates < needed
            ?
            [
                new(
                    "few-replicates",
                    $"A confidence of {confidence} needs {needed:F0} replicates, and there "
                        + $"are {replicates}. The intervals assume a normal spread beyond them. "
                        + "Fit with more."
                ),
            ]
            : [];

    /// <summary>Prices one replicate, or marks its figures if it refuses the request.</summary>
    /// <param name="amounts">How many of the figures, from the first, are amounts of money.</param>
    public static double[] Attempt(int figures, int amounts, Func<double[]> price)
    {
        try
        {
            return price();
        }
        catch (ProblemException problem)
        {
            var isInfinite =
                problem is { Code: "infinite-mean", Field: { } field }
                && field.Split('.')[^1] is "severity" or "claimSize";
            return
            [
                .. Enumerable
                    .Range(0, figures)
                    .Select(figure =>
                        isInfinite && figure < amounts ? double.PositiveInfinity : double.NaN
                    ),
            ];
        }
    }

    /// <summary>
    /// The interval for one figure, which always holds its value and allows for its numerical
    /// error. It is null if the figure is, or if under two replicates give it. An infinite end is
    /// null.
    /// </summary>
    /// <param name="neutral">
    /// The value that is computed exactly, such as a factor of 1 under independence. A replicate is
    /// corrected in proportion to its distance from that.
    /// </param>
    /// <param name="range">The values that the figure can take; by default, none below 0.</param>
    public double?[]? Interval(
        int figure,
        Estimate? precise,
        double neutral = 0,
        Bounds? range = null
    )
    {
        if (precise is not var (value, error) || double.IsNaN(value))
        {
            return null;
        }

        var reference = rows[0][figure];
        double[] sorted =
        [
            .. rows.Skip(1)
                .Select(row => row[figure])
                .Where(x => !double.IsNaN(x))
                .Select(Corrected)
                .Order(),
        ];
        if (sorted.Length < 2)
        {
            return null;
        }

        var (low, high) = Percentiles(sorted);
        var numerical = error * StandardNormal.Quantile(Probability.OfComplement(Tail));
        if (double.IsFinite(value))
        {
            low = value - double.Hypot(Math.Max(value - low, 0), numerical);
            high = value + double.Hypot(Math.Max(high - value, 0), numerical);
        }

        var bounds = range ?? Bounds.NonNegative;
        return [End(low), End(Math.Max(high, value))];

        double Corrected(double rough) =>
            (value - reference)
                * Math.Clamp((rough - neutral) / (reference - neutral), 0, MostCorrection)
                is var shift
            && reference != neutral
            && double.IsFinite(shift)
                ? rough + shift
                : rough;

        double? End(double end) =>
            double.IsFinite(end) ? Math.Clamp(end, bounds.Lower, bounds.Upper) : null;
    }

    /// <summary>
    /// A warning if a loading factor is exactly 1 under most replicates. The criterion prefers
    /// independence to weak dependence, so the interval is then narrower than the evidence.
    /// </summary>
    public IEnumerable<Warning> IndependenceWarnings(int factor) =>
        rows.Skip(1).Count(row => row[factor] == 1) is var count && 2 * count >= Replicates
            ?
            [
                new(
                    "independence-chosen",
                    $"{count} of {Replicates} replicates chose independence, which holds "
                        + "the interval of loadingFactor at 1. That does not rule out "
                        + "dependence too weak for these data to prove. To allow for it, fit "
                        + "with families that leave out independence."
                ),
            ]
            : [];

    // One more draw falls below the k-th of B with probability k/(B + 1), so that is the k-th's
    // level.
    private (double Low, double High) Percentiles(double[] sorted)
    {
        var rank = (sorted.Length + 1) * Tail;
        if (rank >= 1 - 1e-9)
        {
            return (At(rank), At(sorted.Length + 1 - rank));
        }

        // Too few to reach that level: widen their range to where a normal law puts one more draw.
        var (mean, error) = Estimate.OfReplicates(sorted);
        var reach =
            error
            * Math.Sqrt(sorted.Length + 1)
            * StudentT.Of(sorted.Length - 1).Quantile(Probability.OfComplement(Tail)).First();
        return (
            double.MinNumber(sorted[0], mean - reach),
            double.MaxNumber(sorted[^1], mean + reach)
        );

        double At(double position)
        {
            var below = Math.Clamp((int)(position + 1e-9), 1, sorted.Length);
            var (from, to) = (sorted[below - 1], sorted[Math.Min(below, sorted.Length - 1)]);
            return from == to || position - below < 1e-9
                ? from
                : from + (position - below) * (to - from);
        }
    }

    private IEnumerable<Warning> RefusalWarnings()
    {
        if (rows.Skip(1).Count(row => double.IsInfinity(row[0])) is > 0 and var infinite)
        {
            yield return new(
                "replicates-infinite",
                $"Under {infinite} of {Replicates} replicates a peril has no finite mean. "
                    + "They count as infinite in an interval for an amount, whose upper end may "
                    + "then be null, and are left out of the others. A limit avoids this."
            );
        }

        if (rows.Skip(1).Count(row => double.IsNaN(row[0])) is > 0 and var refused)
        {
            yield return new(
                "replicates-left-out",
                $"{refused} of {Replicates} replicates cannot price this request, because "
                    + "it asks for an event that they rule out or rescales a mean that they "
                    + "lack. They are left out, so the intervals may be too narrow."
            );
        }
    }
}
