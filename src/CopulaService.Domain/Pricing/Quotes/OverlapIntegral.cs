using System.Buffers;
using CopulaService.Domain.Distributions;
using CopulaService.Domain.Pricing.Sampling;

namespace CopulaService.Domain.Pricing.Quotes;

/// <summary>
/// The quote integral. It computes the gap: what a policy pays on average beyond the sum of its
/// perils' stand-alone payouts. That sum is known exactly, so only the gap is estimated.
///
/// Let Xⱼ be peril j's loss net of its own terms. A policy with deductible D and limit L pays
/// min(ΣXⱼ, D + L) − min(ΣXⱼ, D). Define the overlap at a threshold t as
/// G(t) = E[Σ min(Xⱼ, t) − min(ΣXⱼ, t)], which is how much more is left by capping each loss than
/// by capping their sum. The gap is then G(D) − G(D + L).
///
/// The integrand of G is bounded, and is zero unless two perils claim. So each peril in turn is the
/// lead: it is drawn first, from stored points in its tail (<see cref="LeadPoints"/>), and only the
/// points at which it claims are read. An outcome with several claims can be reached from each of
/// those perils, so they split its weight and it counts once.
///
/// The same points also estimate E[Σ min(Xⱼ, t)], which is known exactly. G is taken as the ratio
/// of the two estimates times that exact value, which cancels much of the sampling error.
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
    public bool IsZero =>
        (_lower == 0 && _upper == 0) || _perils.Count(peril => peril.LastClaimDepth > 0) < 2;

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
        foreach (
            var (lead, points) in _perils.Zip(leads).Where(entry => entry.First.LastClaimDepth > 0)
        )
        {
            var leading = claims.AsSpan(0, 2 * points.Strata.Within(lead.LastClaimDepth));
            lead.At(points.Depths.AsSpan(0, leading.Length), leading);
            for (var i = 0; i < leading.Length; i++)
            {
                weights[i] =
                    TailStrata.Weight(points.Depths[i]) * lead.ClaimFraction(points.Depths[i]);
            }

            dependent.Add(leading, weights, points.Dependent, claims.AsSpan(size, size));
            independent.Add(leading, weights, points.Independent, claims.AsSpan(size, size));
        }

        ArrayPool<Claim>.Shared.Return(claims);
        ArrayPool<Lanes>.Shared.Return(weights);
        var (atLower, atUpper) = (
            _perils.Sum(peril => peril.LimitedMean(_lower)),
            _perils.Sum(peril => peril.LimitedMean(_upper))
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
