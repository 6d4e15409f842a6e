using CopulaService.Domain.Pricing;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Backtests;

/// <summary>
/// Applies a back-test's terms to a row's losses, which are in the order of the perils' names.
/// </summary>
internal sealed class PolicyPayout
{
    private readonly Cover _policy;
    private readonly PerilTerms[] _perils;

    public PolicyPayout(Terms terms, Vine vine)
    {
        (_policy, _perils) = (terms.Policy, terms.Of(vine));
        if (terms.PerClaim?.Keys.FirstOrDefault() is { } peril)
        {
            throw ProblemException.Impossible(
                "unused-field",
                $"terms.perils.{peril}.perClaim",
                "A back-test applies its terms to each year's total. Give the terms that the book "
                    + "applied to each claim in recorded, or leave this out."
            );
        }
    }

    public bool IsLimited(int peril) => _perils[peril].IsLimited;

    public double Of(ReadOnlySpan<double> losses)
    {
        var total = 0.0;
        for (var peril = 0; peril < losses.Length; peril++)
        {
            total += Pay(_perils[peril].Annual, losses[peril]);
        }

        return Pay(_policy, total);
    }

    /// <summary>The sum of the losses whose payout has no limit.</summary>
    public double UnlimitedLoss(ReadOnlySpan<double> losses)
    {
        var total = 0.0;
        for (var peril = 0; peril < losses.Length; peril++)
        {
            total += IsLimited(peril) ? 0 : losses[peril];
        }

        return total;
    }

    // A loss that was not observed is NaN, and pays nothing.
    private static double Pay(Cover cover, double loss) =>
        loss > cover.Deductible ? Math.Min(loss - cover.Deductible, cover.Limit) : 0;
}
