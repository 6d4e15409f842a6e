using CopulaService.Domain.Distributions;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Pricing;

/// <summary>
/// Something known of one peril's annual loss. Give exactly one of the three tests.
/// </summary>
/// <param name="Peril">The peril whose loss is known.</param>
/// <param name="AboveQuantile">
/// The loss exceeds this quantile of the annual loss, claim-free years included.
/// </param>
/// <param name="AboveAmount">The loss exceeds this amount.</param>
/// <param name="EqualsAmount">The loss is this amount; 0 means no claim.</param>
public sealed record Condition(
    string Peril,
    double? AboveQuantile = null,
    double? AboveAmount = null,
    double? EqualsAmount = null
)
{
    /// <summary>
    /// Conditions whose joint chance is no more than this are taken never to hold.
    /// </summary>
    internal const double NegligibleChance = 1e-80;

    internal static ProblemException NeverTogether() =>
        Impossible("given", "Under this model the conditions never hold together.");

    internal static ProblemException Impossible(string? field, string reason) =>
        ProblemException.Impossible("impossible-event", field, reason);

    internal Restriction RestrictionOn(Marginal marginal, List<Warning> warnings)
    {
        var restriction = (AboveQuantile, AboveAmount, EqualsAmount) switch
        {
            ({ } level, null, null) => AboveLevel(
                marginal,
                new Bounds(0, 1, IncludesUpper: false).Require(level, "aboveQuantile"),
                warnings
            ),
            (null, { } amount, null) => new(
                marginal.Cdf(Bounds.Amounts.Require(amount, "aboveAmount")),
                Probability.One
            ),
            (null, null, { } amount) => At(
                marginal,
                Bounds.Amounts.Require(amount, "equalsAmount"),
                warnings
            ),
            _ => throw ProblemException.Malformed(
                "invalid-condition",
                null,
                "Give exactly one of aboveQuantile, aboveAmount and equalsAmount."
            ),
        };
        return restriction.Lower == Probability.One
            ? throw Impossible(
                null,
                $"Under its marginal, the loss of {Peril} is never so large. Lower the threshold."
            )
            : restriction;
    }

    private Restriction AboveLevel(Marginal marginal, double level, List<Warning> warnings)
    {
        // Step back by a rounding error, so that the 0.9 quantile under a claim probability of 0.1
        // is 0, as it is on paper.
        var quantile = marginal.Loss(Probability.Of(level * (1 - 1e-15))).First();
        var through = marginal.Cdf(quantile);
        if (through == marginal.CdfBelow(quantile))
        {
            return new(Probability.Of(level), Probability.One);
        }

        // Here the quantile is an amount with a probability of its own, such as 0. A loss that
        // equals it is not above it, so the interval starts after that probability.
        if (quantile == 0)
        {
            warnings.Add(
                new(
                    "quantile-is-zero",
                    $"The {level} quantile of {Peril} is 0, so the condition means any claim, "
                        + $"which has probability {through.Complement:G6}."
                )
            );
        }

        return new(through, Probability.One);
    }

    private Restriction At(Marginal marginal, double amount, List<Warning> warnings)
    {
        var restriction = new Restriction(marginal.CdfBelow(amount), marginal.Cdf(amount));
        if (!restriction.IsPoint)
        {
            return restriction;
        }

        // With no probability of its own, an amount is possible only where the cdf rises on both
        // sides of it.
        if (
            marginal.Cdf(amount * (1 - 1e-3)) == restriction.Lower
            || restriction.Lower.IsEnd
            || !(Math.Abs(marginal.Loss(restriction.Lower).First() - amount) <= 1e-3 * amount)
        )
        {
            throw Impossible(
                "equalsAmount",
                $"Under its marginal, the loss of {Peril} is never exactly {amount}. "
                    + "Try aboveAmount."
            );
        }

        warnings.Add(
            new(
                "exact-amount",
                $"No single amount of {Peril} has a probability, so eventProbability is 0. "
                    + "The result is the limit near it."
            )
        );
        return restriction;
    }
}
