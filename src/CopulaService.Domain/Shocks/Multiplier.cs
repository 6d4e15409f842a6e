using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Shocks;

/// <summary>The distribution of a shock.</summary>
internal enum ShockFamily
{
    /// <summary>A gamma distribution.</summary>
    Gamma,

    /// <summary>A lognormal distribution, whose bad years are worse for the same cv.</summary>
    Lognormal,
}

/// <summary>A random multiplier with mean 1, and this coefficient of variation.</summary>
internal sealed record Multiplier(ShockFamily Family, double Cv)
{
    // Below this, a gamma's shape is too large to tabulate, and it cannot be told from a lognormal.
    private const double LeastGammaCv = 1.001e-3;

    // Expectations use the trapezoid rule on normal scores, which converges very fast.
    private const double ScoreStep = 0.125;
    private const double LargestScore = 8.5;

    public Lanes Quantile(ProbabilityLanes u)
    {
        if (Cv == 0)
        {
            return Lanes.One;
        }

        if (Family == ShockFamily.Gamma && Cv >= LeastGammaCv)
        {
            return StandardGamma.Of(1 / (Cv * Cv)).Quantile(u) * (Cv * Cv);
        }

        var variance = Log1p(Cv * Cv);
        return Exp(StandardNormal.Quantile(u) * Math.Sqrt(variance) - variance / 2);
    }

    /// <summary>
    /// Values and weights, such that E[f(Z)] is the weighted sum of f at the values.
    /// </summary>
    public (Lanes Values, Lanes Weights)[] Nodes()
    {
        if (Cv == 0)
        {
            return [(Lanes.One, Splat(1.0 / Width))];
        }

        // A wide gamma falls to 0 very steeply in its score, so it needs finer steps.
        var step = ScoreStep / Math.Ceiling(Cv);
        var vectors = (int)Math.Round(2 * LargestScore / step) / Width;
        return
        [
            .. from vector in Enumerable.Range(0, vectors)
            let scores = (LaneIndices + (vector * Width + 0.5)) * step - LargestScore
            select (Quantile(StandardNormal.Cdf(scores)), StandardNormal.Density(scores) * step),
        ];
    }
}
