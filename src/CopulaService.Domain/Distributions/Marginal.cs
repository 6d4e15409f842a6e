using System.Globalization;
using CopulaService.Domain.Distributions.Compound;
using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Distributions;

/// <summary>
/// The distribution of one peril's loss in a policy-year. With the claim probability the loss is
/// drawn from the severity, and otherwise it is 0. A negative draw counts as 0.
///
/// A compound marginal gives the number of claims and the size of each instead, and the loss is
/// their sum. Its claim probability and severity follow from those.
/// </summary>
public sealed class Marginal
{
    /// <summary>The share of a severity that may lie below zero without a warning.</summary>
    internal const double NegligibleNegativeShare = 1e-3;

    private readonly LatticeCache? _lattices;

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
            : meanSeverity is { } mean ? Rescale(severity, mean, "meanSeverity")
            : severity;
    }

    private Marginal(
        Frequency frequency,
        Distribution claimSize,
        LatticeCache? lattices,
        double deductible = 0,
        double limit = double.PositiveInfinity
    )
    {
        (Frequency, ClaimSize, _lattices) = (frequency, claimSize, lattices);
        var claim = new PaidClaim(claimSize, deductible, limit);
        var paid = frequency.WithMean(frequency.Mean * claim.Share, "frequency");
        ClaimProbability = paid.Chance;
        Severity = claim.Share > 0 ? new CompoundTotal(paid, claim, lattices) : claimSize;
    }

    public double ClaimProbability { get; }

    public Distribution Severity { get; }

    /// <summary>
    /// The number of claims in one unit of exposure; null unless this is compound.
    /// </summary>
    public Frequency? Frequency { get; }

    /// <summary>The size of one claim; null unless this is compound.</summary>
    public Distribution? ClaimSize { get; }

    /// <summary>What a fit chooses a family for: one claim, or else the year's loss.</summary>
    internal Distribution Amounts => ClaimSize ?? Severity;

    /// <summary>The expected annual loss, or +∞ if it is not finite.</summary>
    public double Mean => ClaimProbability == 0 ? 0 : ClaimProbability * Severity.PositiveMean;

    /// <summary>Null unless it was fitted to losses under deductibles or limits.</summary>
    internal ObservedRange? Observed { get; private set; }

    /// <summary>A marginal whose loss is the sum of any number of independent claims.</summary>
    /// <param name="frequency">The number of claims in one unit of exposure.</param>
    /// <param name="claimSize">The size of each.</param>
    /// <param name="meanClaimSize">If given, the claim size is rescaled to this mean.</param>
    public static Marginal Compound(
        Frequency frequency,
        Distribution claimSize,
        double? meanClaimSize = null
    ) =>
        new(
            frequency ?? throw ProblemException.Missing("frequency"),
            claimSize is null ? throw ProblemException.Missing("claimSize")
                : meanClaimSize is { } mean ? Rescale(claimSize, mean, "meanClaimSize")
                : claimSize,
            new LatticeCache()
        );

    /// <summary>
    /// A copy of this marginal, in which each argument that is not null replaces its part. The copy
    /// is never compound: it keeps only the year's total.
    /// </summary>
    public Marginal With(double? claimProbability, Distribution? severity, double? meanSeverity) =>
        new(claimProbability ?? ClaimProbability, severity ?? Severity, meanSeverity)
        {
            Observed = severity is null && Frequency is null ? Observed : null,
        };

    /// <summary>
    /// The probability of a claim over the given exposure: 1 − (1 − p)^exposure, where p is the
    /// probability for one unit.
    /// </summary>
    internal static double ChanceOver(double claimProbability, double exposure) =>
        exposure == 1 || claimProbability is 0 or 1
            ? claimProbability
            : Math.Abs(Expm1(exposure * Log1p(-claimProbability)));

    internal Marginal WithObserved(ObservedRange? range)
    {
        var copy = (Marginal)MemberwiseClone();
        copy.Observed = range?.Validated();
        return copy;
    }

    /// <summary>
    /// This compound marginal, with each argument that is not null replacing its part.
    /// </summary>
    internal Marginal WithClaims(
        Frequency? frequency,
        Distribution? claimSize = null,
        double? meanClaimSize = null
    )
    {
        var size = claimSize ?? ClaimSize!;
        size = meanClaimSize is { } mean ? Rescale(size, mean, "meanClaimSize") : size;
        return new(frequency ?? Frequency!, size, size == ClaimSize ? _lattices : null)
        {
            Observed = claimSize is null ? Observed : null,
        };
    }

    /// <summary>Exposure multiplies a compound marginal's mean count.</summary>
    internal Marginal ForExposure(double exposure)
    {
        Bounds.Exposures.Require(exposure, "exposure");
        return Frequency is null
            ? With(ChanceOver(ClaimProbability, exposure), null, null)
            : WithClaims(Frequency.WithMean(Frequency.Mean * exposure, "exposure"));
    }

    /// <summary>
    /// The year's payments under this compound marginal, when each claim pays
    /// min(max(size − deductible, 0), limit). Its frequency and claim size stay ground-up, so apply
    /// exposure and overrides first.
    /// </summary>
    internal Marginal NetOfEachClaim(double deductible, double limit) =>
        new(Frequency!, ClaimSize!, _lattices, deductible, limit) { Observed = Observed };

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

    /// <param name="lowest">The least ground-up amount that the figure depends on.</param>
    /// <param name="highest">The greatest.</param>
    internal IEnumerable<Warning> Warnings(
        string peril,
        double lowest = 0,
        double highest = double.PositiveInfinity
    )
    {
        if (ClaimProbability > 0 && Observed is not null)
        {
            foreach (var warning in Observed.Warnings(peril, lowest, highest))
            {
                yield return warning;
            }
        }

        if (
            ClaimProbability > 0
            && Amounts.Shortfall(0) > 0
            && Amounts.CdfBelow(0).Value is > NegligibleNegativeShare and var share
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

    private static Distribution Rescale(Distribution severity, double wanted, string field)
    {
        DistributionFamily.Scales.Require(wanted, field);
        var mean = severity.PositiveMean;
        if (double.IsInfinity(mean))
        {
            throw ProblemException.Impossible(
                "infinite-mean",
                field,
                "The severity has no finite mean to rescale. Give a severity with the scale that "
                    + "you want."
            );
        }

        if (!double.IsFinite(wanted / mean))
        {
            throw ProblemException.Impossible(
                "out-of-range",
                field,
                "The severity is always zero, so it cannot be rescaled."
            );
        }

        try
        {
            return severity.Scaled(wanted / mean);
        }
        catch (ProblemException problem)
        {
            throw ProblemException.Impossible(
                problem.Code,
                field,
                $"The severity cannot be rescaled this far ({problem.Message})"
            );
        }
    }
}
