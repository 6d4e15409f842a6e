using CopulaService.Domain.Numerics;
using CopulaService.Domain.Shocks;

namespace CopulaService.Domain.Portfolios.Shocked;

/// <summary>One peril across a book, in a year whose shocks are known.</summary>
internal sealed class ShockedPeril
{
    // Stands for the infinite rate of a certain claim.
    private const double CertainRate = 1e200;

    private readonly BookPeril _peril;
    private readonly ShockedTotals? _totals;

    /// <param name="rows">The number of policies, or 1 if they are all alike.</param>
    public ShockedPeril(BookPeril peril, PerilShocks shocks, int rows)
    {
        (_peril, Shocks) = (peril, shocks);

        // Other shocks only rescale a compound total, or leave it alone.
        if (
            peril.Claims is { } claims
            && (shocks.Frequency is not null || (shocks.Severity is not null && claims.HasTerms))
        )
        {
            _totals = new(claims, shocks, rows);
            Rates = [.. Enumerable.Range(0, rows).Select(_totals.Rate)];
            return;
        }

        double[] chances = [.. Enumerable.Range(0, rows).Select(peril.Chance)];
        var rates = shocks.Frequency is { } shock
            ? new RateShock(shock).RatesKeeping(chances)
            : Array.ConvertAll(chances, chance => -Log1p(-chance));
        Rates = Array.ConvertAll(rates, rate => Math.Min(rate, CertainRate));
    }

    public PerilShocks Shocks { get; }

    /// <summary>
    /// For each row, a rate r such that under the frequency shock Z, the chance of a payment is at
    /// most 1 − exp(−rZ). For a plain marginal it is exactly that.
    /// </summary>
    public double[] Rates { get; }

    /// <summary>What the peril pays eight policies at these ranks, after its own terms.</summary>
    /// <param name="chances">1 − exp(−rZ), for each policy.</param>
    public Lanes Pay(
        ProbabilityLanes ranks,
        Lanes chances,
        Lanes frequency,
        Lanes severity,
        ReadOnlySpan<int> rows
    ) =>
        _peril.PayLoss(
            _totals?.Loss(ranks, chances, frequency, severity, rows)
                ?? _peril.Loss(ranks, chances, rows) * severity,
            rows
        );
}
