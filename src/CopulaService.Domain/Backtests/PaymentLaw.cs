using CopulaService.Domain.Distributions;
using CopulaService.Domain.Distributions.Compound;

namespace CopulaService.Domain.Backtests;

/// <summary>
/// What decides the law of a row's payment, apart from the scale of its amounts. The terms are in
/// units of that scale.
/// </summary>
/// <param name="Count">The mean count before terms; 0 unless the marginal is compound.</param>
internal readonly record struct LawKey(double Count, double Deductible, double Limit);

/// <summary>The law of a row's total payment for one peril, given that it has one.</summary>
internal sealed class PaymentLaw
{
    /// <summary>A large payment is one among this top share.</summary>
    public const double LargeShare = 0.1;

    // A payment this close to an amount that has a probability of its own is that amount.
    private const double Rounding = 1e-9;

    private const int QuadraturePoints = 64;

    private readonly PaidClaim _payment;
    private readonly double _largeFrom;

    public PaymentLaw(Marginal marginal, LawKey key)
    {
        _payment = marginal.Frequency is { } frequency
            ? new(
                marginal
                    .WithClaims(frequency.WithMean(key.Count, "exposure"))
                    .NetOfEachClaim(key.Deductible, key.Limit)
                    .Severity,
                0,
                double.PositiveInfinity
            )
            : new(marginal.Severity, key.Deductible, key.Limit);
        _largeFrom = Exceeded(LargeShare) * (1 + Rounding);
        LargeChance = _payment.Survival(_largeFrom);
    }

    /// <summary>
    /// The chance of a large payment. It is less than <see cref="LargeShare"/> where one amount,
    /// such as the limit, straddles that level.
    /// </summary>
    public double LargeChance { get; }

    public double Mean => _payment.Mean;

    public bool IsLarge(double payment) => payment > _largeFrom;

    /// <summary>The payment that is exceeded with this chance.</summary>
    public double Exceeded(double chance) => _payment.Exceeded(chance);

    /// <summary>
    /// The payment's quantile at a level, and the cumulants of the payment capped there, in units
    /// of that cap. The mean is exact, and the rest comes from evenly spaced quantiles.
    /// </summary>
    public (double Cap, Cumulants Shares) CappedAt(double level)
    {
        var cap = Math.Max(Exceeded(1 - level), double.Epsilon);
        var (first, second, third) = (1 - level, 1 - level, 1 - level);
        var weight = level / QuadraturePoints;
        for (var point = 0; point < QuadraturePoints; point += Width)
        {
            var shares = _payment.Exceeded(1 - (LaneIndices + (point + 0.5)) * weight) / cap;
            first += weight * shares.Total();
            second += weight * (shares * shares).Total();
            third += weight * (shares * shares * shares).Total();
        }

        var mean = _payment.LayerMean(0, cap) / cap;
        return (cap, Cumulants.OfMoments(first, second, third) with { Mean = mean });
    }
}
