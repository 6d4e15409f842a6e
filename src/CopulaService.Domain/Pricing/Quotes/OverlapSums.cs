using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using CopulaService.Domain.Pricing.Sampling;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Pricing.Quotes;

/// <summary>
/// Accumulates the sums of <see cref="OverlapIntegral"/> for one set of draws. For each replicate
/// and each of the two thresholds t, they are the overlap and the capped sum Σ min(Xⱼ, t).
/// </summary>
internal sealed class OverlapSums(PerilClaims[] perils, double lower, double upper)
{
    private const int Replicates = TailStrata.Replicates;
    private const int Fields = 3;
    private const int BatchVectors = 16;

    // One lane for each replicate. A stratum's 16 replicates fill two vectors, so there are two
    // entries.
    private readonly Totals[] _sums = new Totals[Replicates / Width];

    /// <summary>
    /// Each replicate's overlap at the two thresholds, given the exact capped sums.
    /// </summary>
    public (double[] Lower, double[] Upper) Overlaps(double atLower, double atUpper) =>
        (
            Scaled(atLower, Column(sums => sums.LowerOverlap), Column(sums => sums.LowerSum)),
            Scaled(atUpper, Column(sums => sums.UpperOverlap), Column(sums => sums.UpperSum))
        );

    /// <summary>
    /// Adds the points at which one lead claims. <paramref name="others"/> is working space for the
    /// other perils' losses, and must have room for all of the lead's points.
    /// </summary>
    public void Add(
        ReadOnlySpan<Claim> leading,
        ReadOnlySpan<Lanes> weights,
        SortedDraws[] draws,
        Span<Claim> others
    )
    {
        others[..leading.Length].Clear();
        Span<(int From, int To)> edges = stackalloc (int, int)[perils.Length];
        for (var peril = 0; peril < perils.Length; peril++)
        {
            edges[peril] = Gather(
                perils[peril],
                draws[peril],
                MemoryMarshal.Cast<Claim, double>(others)
            );
        }

        for (var half = 0; half < _sums.Length; half++)
        {
            var sum = _sums[half];
            for (var i = half; i < leading.Length; i += _sums.Length)
            {
                sum = Plus(sum, weights[i], leading[i], others[i]);
            }

            _sums[half] = sum;
        }

        for (var peril = 0; peril < perils.Length; peril++)
        {
            for (var i = edges[peril].From; i < edges[peril].To; i++)
            {
                CorrectPartialClaims(perils[peril], draws[peril], i, leading, weights, others);
            }
        }
    }

    private static double[] Scaled(double exactSum, Span<double> overlaps, Span<double> sums) =>
        Array.ConvertAll(Estimate.LinearisedRatio(overlaps, sums), share => exactSum * share);

    // Adds a peril's claims to the points that they belong to, and returns the range of vectors
    // that hold partial claims. Amounts are also added at points where the lead does not claim.
    // They are never read, and adding them is quicker than skipping them.
    private static (int From, int To) Gather(
        PerilClaims peril,
        SortedDraws draws,
        Span<double> cells
    )
    {
        Span<Claim> batch = stackalloc Claim[BatchVectors];
        var certain = CountBelow(draws.Depths, Width - 1, Math.BitIncrement(peril.FullClaimDepth));
        var reached = CountBelow(draws.Depths, 0, peril.LastClaimDepth);
        for (var first = 0; first < reached; first += BatchVectors)
        {
            var count = Math.Min(BatchVectors, reached - first);
            peril.At(draws.Depths.AsSpan(first, count), batch);
            Scatter(
                MemoryMarshal.Cast<Claim, double>(batch),
                draws.Points.AsSpan(first * Width, count * Width),
                cells
            );
        }

        return (Math.Min(certain, reached), reached);
    }

    // Counts, by binary search, the vectors whose value in this lane is below the depth.
    private static int CountBelow(Lanes[] depths, int lane, double depth)
    {
        var (low, high) = (0, depths.Length);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) =
                depths.Scalars()[middle * Width + lane] < depth
                    ? (middle + 1, high)
                    : (low, middle);
        }

        return low;
    }

    private static void Scatter(
        ReadOnlySpan<double> amounts,
        ReadOnlySpan<ushort> points,
        Span<double> cells
    )
    {
        for (var i = 0; i < points.Length; i++)
        {
            var amount = amounts.Slice(CellOf(i), 2 * Width + 1);
            var cell = cells.Slice(CellOf(points[i]), 2 * Width + 1);
            cell[0] += amount[0];
            cell[Width] += amount[Width];
            cell[2 * Width] += amount[2 * Width];
        }
    }

    private static int CellOf(int point) => (point & -Width) * Fields + (point & (Width - 1));

    // Partial claims were added in full. For a claim with fraction f, this moves 1 − f of the
    // point's weight to the same point without that claim.
    private void CorrectPartialClaims(
        PerilClaims peril,
        SortedDraws draws,
        int vector,
        ReadOnlySpan<Claim> leading,
        ReadOnlySpan<Lanes> weights,
        Span<Claim> others
    )
    {
        Span<Claim> gathered = stackalloc Claim[3];
        Span<double> gatheredWeights = stackalloc double[Width];
        var cells = MemoryMarshal.Cast<Claim, double>(gathered);
        var points = draws.Points.AsSpan(vector * Width, Width);
        for (var lane = 0; lane < Width; lane++)
        {
            for (var field = 0; field < Fields && points[lane] < leading.Length * Width; field++)
            {
                cells[field * Width + lane] = MemoryMarshal.Cast<Claim, double>(leading)[
                    CellOf(points[lane]) + field * Width
                ];
                cells[(Fields + field) * Width + lane] = MemoryMarshal.Cast<Claim, double>(others)[
                    CellOf(points[lane]) + field * Width
                ];
                gatheredWeights[lane] = MemoryMarshal.Cast<Lanes, double>(weights)[points[lane]];
            }
        }

        peril.At(draws.Depths.AsSpan(vector, 1), gathered[2..]);
        var (with, own) = (gathered[1], gathered[2]);
        var without = new Claim(
            with.Net - own.Net,
            with.UpToLower - own.UpToLower,
            Max(with.Importance - own.Importance, 0)
        );
        var weight =
            Vector512.Create<double>(gatheredWeights)
            * (1 - peril.ClaimFraction(draws.Depths[vector]));
        ReadOnlySpan<Totals> change =
        [
            Plus(Plus(default, weight, gathered[0], without), -weight, gathered[0], with),
        ];
        for (var lane = 0; lane < Width; lane++)
        {
            var sums = MemoryMarshal.Cast<Totals, double>(
                _sums.AsSpan(points[lane] % Replicates / Width, 1)
            );
            for (var term = 0; term < sums.Length; term += Width)
            {
                sums[term + points[lane] % Width] += MemoryMarshal.Cast<Totals, double>(change)[
                    term + lane
                ];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Totals Plus(Totals sum, Lanes weight, in Claim lead, in Claim others)
    {
        weight *= lead.Importance / Max(lead.Importance + others.Importance, 1e-300);
        var (total, upToLower) = (lead.Net + others.Net, lead.UpToLower + others.UpToLower);
        return new(
            Fma(weight, upToLower - Min(total, lower), sum.LowerOverlap),
            Fma(weight, upToLower, sum.LowerSum),
            Fma(weight, Max(total - upper, 0), sum.UpperOverlap),
            Fma(weight, total, sum.UpperSum)
        );
    }

    private Span<double> Column(Converter<Totals, Lanes> term) =>
        Array.ConvertAll(_sums, term).Scalars();

    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct Totals(
        Lanes LowerOverlap,
        Lanes LowerSum,
        Lanes UpperOverlap,
        Lanes UpperSum
    );
}
