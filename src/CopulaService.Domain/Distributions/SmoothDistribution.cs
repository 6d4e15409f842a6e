using CopulaService.Domain.Numerics;
using MathNet.Numerics.Integration;

namespace CopulaService.Domain.Distributions;

/// <summary>
/// A law with a smooth cdf and a finite mean, whose layers are differences of two partial means.
/// </summary>
internal abstract class SmoothDistribution(DistributionFamily family, params double[] parameters)
    : Distribution(family, parameters)
{
    // A difference that is a smaller share than this of its terms has lost too many digits.
    private const double ThinShare = 1e-2;

    private static readonly GaussLegendreRule Rule = new(0, 1, Width);
    private static readonly Lanes RuleNodes = Pack(Rule.Abscissas, 0)[0];
    private static readonly Lanes RuleWeights = Pack(Rule.Weights, 0)[0];

    internal sealed override Probability Cdf(double x) => Cdf(Splat(x)).First;

    internal sealed override double LayerMean(double attachment, double limit)
    {
        var top = attachment + limit;
        var above = double.IsFinite(attachment) ? Math.Max(MeanAbove(attachment), 0) : 0;
        if (double.IsInfinity(top) || above == 0)
        {
            return above;
        }

        // Subtract from whichever is smaller. If digits still cancel, P(X > x) barely changes
        // across the layer: integrate it.
        var below = MeanBelow(top);
        var difference =
            below < above ? below - MeanBelow(attachment) : above - Math.Max(MeanAbove(top), 0);
        return difference > ThinShare * Math.Min(below, above)
            ? difference
            : limit * (RuleWeights * Cdf(Fma(RuleNodes, limit, attachment)).Complement).Total();
    }

    protected abstract ProbabilityLanes Cdf(Lanes x);

    /// <summary>The integral of P(X > t) from x to ∞, for x ≥ 0.</summary>
    protected abstract double MeanAbove(double x);

    /// <summary>
    /// The integral of P(X > t) from 0 to x; +∞ where a family has no form that improves on
    /// <see cref="MeanAbove"/>.
    /// </summary>
    protected virtual double MeanBelow(double x) => double.PositiveInfinity;
}
