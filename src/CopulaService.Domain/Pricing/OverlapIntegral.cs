using System.Buffers;
using System.Runtime.InteropServices;
using CopulaService.Domain.Distributions;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Pricing;

/// <summary>
/// What a policy pays beyond the sum of its perils' stand-alone payouts. With net losses Xⱼ and the overlap
/// G(t) = E[Σ min(Xⱼ, t) − min(ΣXⱼ, t)], that gap is G(D) − G(D + L). G is bounded, and zero unless two perils claim.
/// It is estimated as a share of E[Σ min(Xⱼ, t)], which is known exactly, so that much of the sampling error cancels.
/// </summary>
internal sealed class OverlapIntegral
{
    private const int Replicates = TailStrata.Replicates;

    private readonly Marginal[] _marginals;
    private readonly Cover[] _covers;
    private readonly double[] _payingShares;
    private readonly double _lower;
    private readonly double _upper;

    public OverlapIntegral(Marginal[] marginals, Cover[] covers, Cover policy)
    {
        (_marginals, _covers) = (marginals, covers);
        _payingShares = [.. marginals.Zip(covers, (marginal, cover) => marginal.Cdf(cover.Deductible))
            .Select(u => u == Probability.One ? 0 : u.Complement)];
        _lower = policy.Deductible;

        // G(∞) = G(0) = 0, so no limit is the same as an upper threshold of 0.
        _upper = policy.IsLimited ? Math.Min(policy.Deductible + policy.Limit, double.MaxValue) : 0;
    }

    /// <summary>True if the gap is exactly 0: there are no policy terms, or no two perils that can pay.</summary>
    public bool Vanishes => (_lower == 0 && _upper == 0) || _payingShares.Count(share => share > 0) < 2;

    /// <summary>One estimate of the gap for each replicate, under the vine and under independence.</summary>
    public (double[] Dependent, double[] Independent) Gaps(IReadOnlyList<LeadPoints> leads)
    {
        var (dependent, independent) = (new Lanes[8], new Lanes[8]);
        var size = leads[0].Leads.Length;
        var room = ArrayPool<Claim>.Shared.Rent(2 * size);
        Span<Claim> leading = room.AsSpan(0, size), others = room.AsSpan(size, size);
        others.Clear();
        for (var lead = 0; lead < leads.Count; lead++)
        {
            var points = leads[lead];
            var vectors = 2 * points.Strata.Within(_payingShares[lead]);
            for (var i = 0; i < vectors; i++)
            {
                ClaimAt(lead, points.Leads[i], out leading[i]);
            }

            Accumulate(leading[..vectors], points.Weights, points.Dependent, others, dependent);
            Accumulate(leading[..vectors], points.Weights, points.Independent, others, independent);
        }

        ArrayPool<Claim>.Shared.Return(room);
        var (atLower, atUpper) = (CappedMean(_lower), CappedMean(_upper));
        return (Gap(dependent), Gap(independent));

        double[] Gap(Span<Lanes> sums) =>
        [
            .. Estimate.LinearisedRatio(sums[..2].Scalars(), sums[2..4].Scalars())
                .Zip(Estimate.LinearisedRatio(sums[4..6].Scalars(), sums[6..].Scalars()), (low, high) => atLower * low - atUpper * high),
        ];
    }

    private double CappedMean(double cap) => _marginals.Zip(_covers, (marginal, cover) => cover.LayerMean(marginal, 0, cap)).Sum();

    private void ClaimAt(int peril, ProbabilityLanes u, out Claim claim)
    {
        // No gap depends on a loss beyond the higher threshold.
        claim.Net = Min(_covers[peril].Pay(_marginals[peril].Loss(u)), Math.Min(Math.Max(_lower, _upper), 1e200));
        claim.UpToLower = Min(claim.Net, _lower);

        // Leads share a point in proportion to their stakes: the one that is larger and rarer explores it better.
        claim.Stake = claim.Net / Sqrt(u.Complement);
    }

    // Sums has two vectors each for the overlap and the capped sum at the lower threshold, then the same at the upper.
    private void Accumulate(ReadOnlySpan<Claim> leading, Lanes[] weights, SortedDraws[] draws, Span<Claim> others, Span<Lanes> sums)
    {
        others[..leading.Length].Clear();
        for (var peril = 0; peril < draws.Length && leading.Length > 0; peril++)
        {
            AddClaims(peril, draws[peril], MemoryMarshal.Cast<Claim, double>(others));
        }

        for (var half = 0; half < Replicates / Width; half++)
        {
            Lanes lowerOverlap = default, lowerSum = default, upperOverlap = default, upperSum = default;
            for (var i = half; i < leading.Length; i += Replicates / Width)
            {
                var weight = weights[i] * (leading[i].Stake / Max(leading[i].Stake + others[i].Stake, 1e-300));
                var (total, upToLower) = (leading[i].Net + others[i].Net, leading[i].UpToLower + others[i].UpToLower);
                lowerOverlap = Fma(weight, upToLower - Min(total, _lower), lowerOverlap);
                lowerSum = Fma(weight, upToLower, lowerSum);
                upperOverlap = Fma(weight, Max(total - _upper, 0), upperOverlap);
                upperSum = Fma(weight, total, upperSum);
            }

            sums[half] += lowerOverlap;
            sums[2 + half] += lowerSum;
            sums[4 + half] += upperOverlap;
            sums[6 + half] += upperSum;
        }
    }

    // Points at which the lead does not claim gather amounts too, which is quicker than skipping them. They are never read.
    private void AddClaims(int peril, SortedDraws draws, Span<double> cells)
    {
        Span<Claim> claim = stackalloc Claim[1];
        var amounts = MemoryMarshal.Cast<Claim, double>(claim);
        for (var i = 0; i < draws.Uniforms.Length && draws.Uniforms[i].First.Complement < _payingShares[peril]; i++)
        {
            ClaimAt(peril, draws.Uniforms[i], out claim[0]);
            var points = draws.Points.AsSpan(i * Width, Width);
            for (var lane = 0; lane < Width; lane++)
            {
                var cell = cells.Slice((points[lane] & -Width) * 3 + (points[lane] & (Width - 1)), 2 * Width + 1);
                cell[0] += amounts[lane];
                cell[Width] += amounts[Width + lane];
                cell[2 * Width] += amounts[2 * Width + lane];
            }
        }
    }

    /// <summary>A peril's net loss at eight points, or several perils' added up.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private struct Claim
    {
        public Lanes Net;
        public Lanes UpToLower;
        public Lanes Stake;
    }
}
