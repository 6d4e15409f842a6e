using System.Buffers;
using CopulaService.Domain.Distributions;
using CopulaService.Domain.Pricing.Sampling;

namespace CopulaService.Domain.Pricing.Quotes;

/// <summary>
/// What a policy pays beyond the sum of its perils' stand-alone payouts. With net losses Xⱼ and the
/// overlap G(t) = E[Σ min(Xⱼ, t) − min(ΣXⱼ, t)], that gap is G(D) − G(D + L). G is bounded, and
/// zero unless two perils claim. It is estimated as a share of E[Σ min(Xⱼ, t)], which is known
/// exactly, so that much of the sampling error cancels.
/// </summary>
internal sealed class OverlapIntegral
{
    private readonly PerilClaims[] _perils;
    private readonly double _lower;
    private readonly double _upper;

    public OverlapIntegral(Marginal[] marginals, Cover[] covers, Cover policy)
    {
        // G(∞) = G(0) = 0, so no limit is the same as an upper threshold of 0.
        (_lower, _upper) = (
            policy.Deductible,
            policy.IsLimited ? Math.Min(policy.Deductible + policy.Limit, double.MaxValue) : 0
        );
        _perils =
        [
            .. marginals.Zip(covers, (marginal, cover) =>
                new PerilClaims(marginal, cover, _lower, _upper)
            ),
        ];
    }

    /// <summary>
    /// True if the gap is exactly 0: there are no policy terms, or no two perils that can pay.
    /// </summary>
    public bool Vanishes =>
        (_lower == 0 && _upper == 0) || _perils.Count(peril => peril.Reach > 0) < 2;

    /// <summary>The gap under the vine and under independence.</summary>
    public (Gap Dependent, Gap Independent) Gaps(
        IReadOnlyList<LeadPoints> leads,
        bool isIndependence
    )
    {
        var (dependent, independent) = (
            new OverlapSums(_perils, _lower, _upper),
            new OverlapSums(_perils, _lower, _upper)
        );
        var size = leads[0].Depths.Length;
        var (claims, weights) = (
            ArrayPool<Claim>.Shared.Rent(2 * size),
            ArrayPool<Lanes>.Shared.Rent(size)
        );
        foreach (var (lead, points) in _perils.Zip(leads).Where(entry => entry.First.Reach > 0))
        {
            var leading = claims.AsSpan(0, 2 * points.Strata.Within(lead.Reach));
            lead.At(points.Depths.AsSpan(0, leading.Length), leading);
            for (var i = 0; i < leading.Length; i++)
            {
                weights[i] = TailStrata.Weight(points.Depths[i]) * lead.Presence(points.Depths[i]);
            }

            dependent.Add(leading, weights, points.Dependent, claims.AsSpan(size, size));
            independent.Add(leading, weights, points.Independent, claims.AsSpan(size, size));
        }

        ArrayPool<Claim>.Shared.Return(claims);
        ArrayPool<Lanes>.Shared.Return(weights);
        var (atLower, atUpper) = (
            _perils.Sum(peril => peril.CappedMean(_lower)),
            _perils.Sum(peril => peril.CappedMean(_upper))
        );
        var missed = new MissedOverlap(_perils, size * Width);
        return (GapOf(dependent, isIndependence), GapOf(independent, areIndependent: true));

        Gap GapOf(OverlapSums sums, bool areIndependent)
        {
            var (lower, upper) = sums.Overlaps(atLower, atUpper);
            var allowance = double.Hypot(
                missed.Allowance(lower, _lower, areIndependent),
                missed.Allowance(upper, _upper, areIndependent)
            );
            return new([.. lower.Zip(upper, (low, high) => low - high)], allowance);
        }
    }
}
