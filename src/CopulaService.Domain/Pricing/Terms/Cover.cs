using CopulaService.Domain.Distributions;

namespace CopulaService.Domain.Pricing;

/// <summary>Pays min(max(loss − deductible, 0), limit).</summary>
public sealed record Cover
{
    /// <param name="deductible">What the insured bears first.</param>
    /// <param name="limit">The most that is paid, after the deductible; null for no limit.</param>
    public Cover(double deductible = 0, double? limit = null)
    {
        Deductible = Bounds.Amounts.Require(deductible, "deductible");
        Limit = limit is { } amount
            ? Bounds.Positive.Require(amount, "limit")
            : double.PositiveInfinity;
    }

    /// <summary>No deductible and no limit.</summary>
    public static Cover Full { get; } = new();

    public double Deductible { get; }

    /// <summary>Infinite when there is none.</summary>
    public double Limit { get; }

    internal bool IsLimited => double.IsFinite(Limit);

    internal Lanes Pay(Lanes loss) => Clamp(loss - Deductible, 0, Limit);

    /// <summary>
    /// The mean of min(max(payment − attachment, 0), width), where the payment is this cover's.
    /// Reinsurers call that layer "<paramref name="width"/> xs <paramref name="attachment"/>".
    /// </summary>
    internal double LayerMean(Marginal marginal, double attachment, double width) =>
        Limit > attachment && width > 0 && marginal.ClaimProbability > 0
            ? marginal.LayerMean(Deductible + attachment, Math.Min(Limit - attachment, width))
            : 0;
}
