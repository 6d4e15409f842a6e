using System.Text.Json.Serialization;
using static System.Text.Json.Serialization.JsonIgnoreCondition;

namespace CopulaService.Domain.Simulations;

/// <summary>
/// Excess-of-loss cover on each event. It defines the variables name_ceded and
/// name_reinstatement_premium. Every amount is for 100% of the layer.
/// </summary>
/// <param name="Name">The start of its variables' names.</param>
/// <param name="Attachment">What each event must exceed.</param>
/// <param name="Limit">The most that it pays for one event. Leave it out for no limit.</param>
/// <param name="Premium">The up-front premium, on which reinstatements are charged.</param>
/// <param name="Reinstatements">
/// Each reinstatement's rate: 1 is the full premium, and 0 is free. Cover ends after one limit more
/// than these.
/// </param>
/// <param name="UnlimitedReinstatements">
/// The one rate at which the limit is reinstated without end, in place of reinstatements.
/// </param>
/// <param name="AggregateDeductible">
/// How much of a year's losses to the layer is kept before it pays.
/// </param>
/// <param name="AggregateLimit">The most that it pays in a year.</param>
/// <param name="Share">
/// The part that is placed, above 0 and at most 1, which multiplies both variables. By default 1.
/// </param>
internal sealed record EventLayer(
    string Name,
    double Attachment,
    [property: JsonIgnore(Condition = WhenWritingNull)] double? Limit = null,
    double? Premium = null,
    IReadOnlyList<double>? Reinstatements = null,
    [property: JsonIgnore(Condition = WhenWritingNull)] double? UnlimitedReinstatements = null,
    [property: JsonIgnore(Condition = WhenWritingNull)] double? AggregateDeductible = null,
    [property: JsonIgnore(Condition = WhenWritingNull)] double? AggregateLimit = null,
    [property: JsonIgnore(Condition = WhenWritingNull)] double? Share = null
)
{
    private const int MostReinstatements = 1000;

    internal double EventLimit => Limit ?? double.PositiveInfinity;

    private double ReinstatedCover =>
        UnlimitedReinstatements is null
            ? (1 + (Reinstatements?.Count ?? 0)) * EventLimit
            : double.PositiveInfinity;

    public EventLayer Checked()
    {
        Bounds.Amounts.Require(Attachment, "attachment");
        Bounds.Positive.Require(Limit ?? 1, "limit");
        Bounds.Amounts.Require(Premium ?? 0, "premium");
        Bounds.Amounts.Require(UnlimitedReinstatements ?? 0, "unlimitedReinstatements");
        Bounds.Amounts.Require(AggregateDeductible ?? 0, "aggregateDeductible");
        Bounds.Positive.Require(AggregateLimit ?? 1, "aggregateLimit");
        (Bounds.Unit with { IncludesLower = false }).Require(Share ?? 1, "share");
        if (Reinstatements?.Count > MostReinstatements)
        {
            throw ProblemException.Impossible(
                "limit-exceeded",
                "reinstatements",
                $"List at most {MostReinstatements}, or give unlimitedReinstatements."
            );
        }

        foreach (var (i, rate) in (Reinstatements ?? []).Index())
        {
            Bounds.Amounts.Require(rate, $"reinstatements[{i}]");
        }

        const string NoLimit =
            "A layer with no limit has nothing to reinstate. "
            + "Give it a limit, or leave this out.";
        return this switch
        {
            { Reinstatements: not null, UnlimitedReinstatements: not null } => throw Contradiction(
                "unlimitedReinstatements",
                "Give either reinstatements or unlimitedReinstatements, and not both."
            ),
            { Limit: null, Reinstatements.Count: > 0 } => throw Contradiction(
                "reinstatements",
                NoLimit
            ),
            { Limit: null, UnlimitedReinstatements: not null } => throw Contradiction(
                "unlimitedReinstatements",
                NoLimit
            ),
            _ => this,
        };
    }

    public Lanes Recoverable(Lanes events) => Clamp(events - Attachment, 0, EventLimit);

    public double Recoverable(double loss) => Math.Clamp(loss - Attachment, 0, EventLimit);

    /// <summary>
    /// The loss ceded and the reinstatement premium, given the year's total recoverable amount.
    /// Each reinstatement is charged pro rata to the part of the recovery that it reinstates.
    /// </summary>
    public (double Ceded, double Premium) Settle(double recoverable)
    {
        var recovery = Math.Clamp(
            recoverable - (AggregateDeductible ?? 0),
            0,
            Math.Min(ReinstatedCover, AggregateLimit ?? double.PositiveInfinity)
        );
        var (rates, limit, share) = (Reinstatements ?? [], EventLimit, Share ?? 1);
        var cost = UnlimitedReinstatements * recovery / limit ?? 0;
        for (var i = 0; i < rates.Count && recovery > i * limit; i++)
        {
            cost += rates[i] * Math.Min(recovery / limit - i, 1);
        }

        return (share * recovery, share * cost * (Premium ?? 0));
    }

    public IEnumerable<Warning> Warnings()
    {
        if (this is { Limit: not null, Reinstatements: null, UnlimitedReinstatements: null })
        {
            yield return new(
                "no-reinstatements",
                $"The layer '{Name}' lists no reinstatements, so it pays at most one limit a year."
            );
        }

        if (
            Premium is null
            && (UnlimitedReinstatements > 0 || Reinstatements?.Any(rate => rate > 0) == true)
        )
        {
            yield return new(
                "no-premium",
                $"The layer '{Name}' has no premium, so its reinstatements cost nothing."
            );
        }

        if (AggregateLimit > (1 + 1e-12) * ReinstatedCover)
        {
            yield return new(
                "aggregate-limit-unreachable",
                $"The layer '{Name}' runs out of reinstatements at {ReinstatedCover}, "
                    + $"before its aggregateLimit of {AggregateLimit}."
            );
        }
    }

    private static ProblemException Contradiction(string field, string reason) =>
        ProblemException.Impossible("contradictory-terms", field, reason);
}
