using System.Globalization;
using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Distributions;

/// <summary>
/// The distribution of one peril's loss in a policy-year. With the claim probability the loss is
/// drawn from the severity, and otherwise it is 0. A negative draw counts as 0.
/// </summary>
public sealed class Marginal
{
    /// <summary>The share of a severity that may lie below zero without a warning.</summary>
    internal const double NegligibleNegativeShare = 1e-3;

    /// <param name="claimProbability">The chance of a claim in one unit of exposure.</param>
    /// <param name="severity">The year's loss, given a claim.</param>
    /// <param name="meanSeverity">
    /// If given, the severity is rescaled so that the mean loss given a claim is this.
    /// </param>
    public Marginal(double claimProbability, Distribution severity, double? meanSeverity = null)
    {
        ClaimProbability = Bounds.Unit.Require(claimProbability, "claimProbability");
        Severity =
            severity is null ? throw ProblemException.Missing("severity")
            : meanSeverity is { } mean ? Rescale(severity, mean)
            : severity;
    }

    public double ClaimProbability { get; }

    public Distribution Severity { get; }

    /// <summary>The expected annual loss, or +∞ if it is not finite.</summary>
    public double Mean => ClaimProbability == 0 ? 0 : ClaimProbability * Severity.PositiveMean;

    /// <summary>
    /// A copy of this marginal, in which each argument that is not null replaces its part.
    /// </summary>
    public Marginal With(double? claimProbability, Distribution? severity, double? meanSeverity) =>
        new(claimProbability ?? ClaimProbability, severity ?? Severity, meanSeverity);

    /// <summary>
    /// The probability of a claim over the given exposure: 1 − (1 − p)^exposure, where p is the
    /// probability for one unit.
    /// </summary>
    internal static double ChanceOver(double claimProbability, double exposure) =>
        exposure == 1 || claimProbability is 0 or 1
            ? claimProbability
            : Math.Abs(Expm1(exposure * Log1p(-claimProbability)));

    internal Marginal ForExposure(double exposure) =>
        new(ChanceOver(ClaimProbability, Bounds.Exposures.Require(exposure, "exposure")), Severity);

    /// <summary>The lower quantile of the annual loss.</summary>
    internal Lanes Loss(ProbabilityLanes u) => Loss(u, Splat(ClaimProbability));

    /// <summary>
    /// The lower quantile of the annual loss, with a claim probability for each lane.
    /// </summary>
    internal Lanes Loss(ProbabilityLanes u, Lanes chances)
    {
        var claims = u.IsInTop(chances);
        return Any(claims) ? Max(Severity.Quantile(u.WithinTop(chances)), 0) & claims : Lanes.Zero;
    }

    /// <summary>E[min(max(loss − attachment, 0), limit)].</summary>
    internal double LayerMean(double attachment, double limit) =>
        ClaimProbability == 0 ? 0 : ClaimProbability * Severity.LayerMean(attachment, limit);

    /// <summary>P(loss ≤ amount), years without a claim included.</summary>
    internal Probability Cdf(double amount) =>
        amount < 0 ? Probability.Zero : Severity.Cdf(amount).InTop(ClaimProbability);

    /// <summary>P(loss &lt; amount).</summary>
    internal Probability CdfBelow(double amount) =>
        amount <= 0 ? Probability.Zero : Severity.CdfBelow(amount).InTop(ClaimProbability);

    internal IEnumerable<Warning> Warnings(string peril)
    {
        if (
            ClaimProbability > 0
            && Severity.Shortfall(0) > 0
            && Severity.CdfBelow(0).Value is > NegligibleNegativeShare and var share
        )
        {
            yield return new(
                "negative-severity",
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"{100 * share:0.#}% of the severity of '{peril}' lies below zero, and counts "
                        + $"as no loss. "
                ) + "Use a family that is never negative, such as gamma or lognormal."
            );
        }
    }

    private static Distribution Rescale(Distribution severity, double meanSeverity)
    {
        DistributionFamily.Scales.Require(meanSeverity, "meanSeverity");
        var mean = severity.PositiveMean;
        if (double.IsInfinity(mean))
        {
            throw ProblemException.Impossible(
                "infinite-mean",
                "meanSeverity",
                "The severity has no finite mean to rescale. Give a severity with the scale that "
                    + "you want."
            );
        }

        if (!double.IsFinite(meanSeverity / mean))
        {
            throw ProblemException.Impossible(
                "out-of-range",
                "meanSeverity",
                "The severity is always zero, so it cannot be rescaled."
            );
        }

        try
        {
            return severity.Scaled(meanSeverity / mean);
        }
        catch (ProblemException problem)
        {
            throw ProblemException.Impossible(
                problem.Code,
                "meanSeverity",
                $"The severity cannot be rescaled this far ({problem.Message})"
            );
        }
    }
}
