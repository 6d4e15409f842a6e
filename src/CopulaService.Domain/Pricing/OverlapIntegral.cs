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
    private readonly Marginal[] _marginals;
    private readonly Cover[] _covers;
    private readonly double[] _payingShares;
    private readonly double _lower;
    private readonly double _upper;
    private readonly double _exactAtLower;
    private readonly double _exactAtUpper;

    public OverlapIntegral(Marginal[] marginals, Cover[] covers, Cover policy)
    {
        (_marginals, _covers) = (marginals, covers);
        _payingShares = [.. marginals.Zip(covers, (marginal, cover) => marginal.Cdf(cover.Deductible))
            .Select(u => u == Probability.One ? 0 : u.Complement)];
        _lower = policy.Deductible;

        // G(∞) = G(0) = 0, so no limit is the same as an upper threshold of 0.
        _upper = policy.IsLimited ? policy.Deductible + policy.Limit : 0;
        _exactAtLower = marginals.Zip(covers, (marginal, cover) => cover.LayerMean(marginal, 0, _lower)).Sum();
        _exactAtUpper = marginals.Zip(covers, (marginal, cover) => cover.LayerMean(marginal, 0, _upper)).Sum();
    }

    /// <summary>True if the gap is exactly 0: there are no policy terms, or no two perils that can pay.</summary>
    public bool Vanishes => (_lower == 0 && _upper == 0) || _payingShares.Count(share => share > 0) < 2;

    /// <summary>One estimate of the gap for each replicate.</summary>
    public double[] Gap(IReadOnlyList<LeadPoints> leads, Func<LeadPoints, ProbabilityLanes[]> draws)
    {
        // Two vectors each: the overlap and the capped sum at the lower threshold, then the same at the upper.
        Span<Lanes> sums = stackalloc Lanes[8];
        for (var lead = 0; lead < leads.Count; lead++)
        {
            Accumulate(lead, leads[lead].Weights.AsSpan(0, leads[lead].VectorsWithin(_payingShares[lead])), draws(leads[lead]), sums);
        }

        var atLower = Estimate.LinearisedRatio(sums[..2].Scalars(), sums[2..4].Scalars());
        var atUpper = Estimate.LinearisedRatio(sums[4..6].Scalars(), sums[6..].Scalars());
        return [.. atLower.Zip(atUpper, (lower, upper) => _exactAtLower * lower - _exactAtUpper * upper)];
    }

    private void Accumulate(int lead, ReadOnlySpan<Lanes> weights, ProbabilityLanes[] draws, Span<Lanes> sums)
    {
        for (var vector = 0; vector < weights.Length; vector++)
        {
            Lanes total = default, cappedAtLower = default, cappedAtUpper = default, stakes = default, leadStake = default;
            for (var peril = 0; peril < _marginals.Length; peril++)
            {
                var u = draws[vector * _marginals.Length + peril];
                var pays = u.Complement < _payingShares[peril];
                if (!Any(pays))
                {
                    continue;
                }

                var net = Min(_covers[peril].Pay(_marginals[peril].Loss(u)), 1e150);
                total += net;
                cappedAtLower += Min(net, _lower);
                cappedAtUpper += Min(net, _upper);

                // Leads share a draw in proportion to their stakes: the one that is larger and rarer explores it better.
                var stake = Min(net, Math.Max(_lower, _upper)) / Sqrt(u.Complement);
                stakes += stake;
                leadStake = peril == lead ? stake : leadStake;
            }

            var weight = weights[vector] * leadStake / Max(stakes, 1e-300);
            var half = vector & 1;
            sums[half] += weight * (cappedAtLower - Min(total, _lower));
            sums[2 + half] += weight * cappedAtLower;
            sums[4 + half] += weight * (cappedAtUpper - Min(total, _upper));
            sums[6 + half] += weight * cappedAtUpper;
        }
    }
}
