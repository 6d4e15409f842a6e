using System.Runtime.InteropServices;
using CopulaService.Domain.Distributions;
using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Pricing;

/// <summary>A peril's net loss at eight points, or several perils' added up.</summary>
/// <param name="Net">Capped at the higher threshold, beyond which no gap changes.</param>
/// <param name="Stake">Leads share a point in proportion to this: the one that is larger and rarer explores it better.</param>
[StructLayout(LayoutKind.Sequential)]
internal readonly record struct Claim(Lanes Net, Lanes UpToLower, Lanes Stake);

/// <summary>
/// One peril of a quote. A severity that starts above zero would make the quote jump as a point crosses the claim probability,
/// so near that edge a point claims only in part, with the loss mirrored in the edge, which leaves the mean unchanged.
/// </summary>
internal sealed class PerilClaims
{
    private const double EdgeWidth = 0.01;

    private readonly Marginal _marginal;
    private readonly Cover _cover;
    private readonly double _lower;
    private readonly double _cap;
    private readonly double _share;

    public PerilClaims(Marginal marginal, Cover cover, double lower, double upper)
    {
        (_marginal, _cover, _lower, _cap) = (marginal, cover, lower, Math.Min(Math.Max(lower, upper), 1e200));
        _share = marginal.Cdf(cover.Deductible) is var silent && silent == Probability.One ? 0 : silent.Complement;
        Reach = _share * (1 + EdgeWidth * (1 - _share));
        Certain = 2 * _share - Reach;
    }

    /// <summary>The top share of the peril's range outside which it pays nothing.</summary>
    public double Reach { get; }

    /// <summary>The top share inside which it claims in full.</summary>
    public double Certain { get; }

    /// <summary>E[min(net loss, cap)], exactly.</summary>
    public double CappedMean(double cap) => _cover.LayerMean(_marginal, 0, cap);

    /// <summary>The part to which each point claims.</summary>
    public Lanes Presence(ProbabilityLanes u) =>
        Reach == Certain ? Lanes.One : Clamp((Reach - u.Complement) * (1 / (Reach - Certain)), 0, 1);

    public Claim At(ProbabilityLanes u)
    {
        var depth = u.Complement;
        if (Any(depth > _share))
        {
            u = ProbabilityLanes.Choose((depth > _share) & (depth < Reach), ProbabilityLanes.Of(2 * _share - depth).Flipped, u);
        }

        var net = Min(_cover.Pay(_marginal.Loss(u)), _cap);
        return new(net, Min(net, _lower), net / Sqrt(depth));
    }
}
