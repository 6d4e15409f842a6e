namespace CopulaService.Domain.Simulations;

/// <summary>
/// Excess-of-loss cover on each event. It defines the variables name_ceded and
/// name_reinstatement_premium.
/// </summary>
/// <param name="Name">The start of its variables' names.</param>
/// <param name="Attachment">What each event must exceed.</param>
/// <param name="Limit">The most that it pays for one event.</param>
/// <param name="Premium">The up-front premium, on which reinstatements are charged.</param>
/// <param name="Reinstatements">
/// Each reinstatement's rate: 1 is the full premium, and 0 is free. Cover ends after one limit more
/// than these.
/// </param>
internal sealed record EventLayer(
    string Name,
    double Attachment,
    double Limit,
    double? Premium = null,
    IReadOnlyList<double>? Reinstatements = null
)
{
    private const int MostReinstatements = 1000;

    public EventLayer Checked()
    {
        Bounds.Amounts.Require(Attachment, "attachment");
        Bounds.Positive.Require(Limit, "limit");
        Bounds.Amounts.Require(Premium ?? 0, "premium");
        return Reinstatements?.Count > MostReinstatements
            ? throw ProblemException.Impossible(
                "limit-exceeded",
                "reinstatements",
                $"List at most {MostReinstatements}."
            )
            : this with
            {
                Reinstatements = Reinstatements
                    ?.Select((rate, i) => Bounds.Amounts.Require(rate, $"reinstatements[{i}]"))
                    .ToList(),
            };
    }

    public Lanes Recoverable(Lanes events) => Clamp(events - Attachment, 0, Limit);

    /// <summary>
    /// The loss ceded and the reinstatement premium, given the year's total recoverable amount.
    /// Each reinstatement is charged pro rata to the amount that it reinstates.
    /// </summary>
    public (double Ceded, double Premium) Settle(double recoverable)
    {
        var (rates, cost) = (Reinstatements ?? [], 0.0);
        for (var i = 0; i < rates.Count && recoverable > i * Limit; i++)
        {
            cost += rates[i] * Math.Min(recoverable / Limit - i, 1);
        }

        return (Math.Min(recoverable, (1 + rates.Count) * Limit), cost * (Premium ?? 0));
    }

    public IEnumerable<Warning> Warnings()
    {
        if (Reinstatements is null)
        {
            yield return new(
                "no-reinstatements",
                $"The layer '{Name}' lists no reinstatements, so it pays at most one limit a year."
            );
        }
        else if (Premium is null && Reinstatements.Any(rate => rate > 0))
        {
            yield return new(
                "no-premium",
                $"The layer '{Name}' has no premium, so its reinstatements cost nothing."
            );
        }
    }
}
