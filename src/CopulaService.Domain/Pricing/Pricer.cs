using CopulaService.Domain.Distributions;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Pricing.Quotes;
using CopulaService.Domain.Pricing.Sampling;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Pricing;

/// <summary>
/// A model prepared for quoting. Preparing takes milliseconds and megabytes, so keep one for each
/// model and share it between threads. The same request always gives the same bits.
/// </summary>
public sealed class Pricer
{
    private readonly LeadPoints[] _leads;

    public Pricer(VineModel model)
        : this(model, Work.Default) { }

    internal Pricer(VineModel model, Work work)
        : this(model, work, lead => new(new(model.Vine, [lead]), PointsFor(model.Vine.Count))) { }

    private Pricer(VineModel model, Work work, Func<int, LeadPoints> pointsOf)
    {
        Model = model;
        Pairs = new(model.Vine);
        _leads = work.Select([.. Enumerable.Range(0, model.Vine.Count)], pointsOf);
    }

    public VineModel Model { get; }

    /// <summary>The draws that speed up conditional expectations. Quotes do not use them.</summary>
    internal PairPointsCache Pairs { get; }

    /// <param name="terms">The deductibles and limits; none by default.</param>
    /// <param name="marginals">This policy's own predictions, by peril.</param>
    /// <param name="exposure">The policy's length, in the unit of the claim probabilities.</param>
    public Quote Quote(
        Terms? terms = null,
        IReadOnlyDictionary<string, MarginalOverride>? marginals = null,
        double exposure = 1
    )
    {
        terms ??= Terms.None;
        Bounds.Exposures.Require(exposure, "exposure");
        var perUnit = Model.Resolve(marginals);
        var groundUp =
            exposure == 1
                ? perUnit
                : Array.ConvertAll(perUnit, marginal => marginal.ForExposure(exposure));
        var (perilTerms, names) = (terms.Of(Model.Vine), Model.Vine.Names);
        var losses = new Marginal[groundUp.Length];
        for (var peril = 0; peril < losses.Length; peril++)
        {
            losses[peril] = perilTerms[peril].AfterEachClaim(groundUp[peril], names[peril]);
            perilTerms[peril].RequireFinitePayout(losses[peril], names[peril]);
        }

        var covers = Array.ConvertAll(perilTerms, peril => peril.Annual);
        var standalone = losses
            .Zip(covers, (loss, cover) =>
                cover.LayerMean(loss, terms.Policy.Deductible, terms.Policy.Limit)
            )
            .ToArray();
        var additive = standalone.Sum();
        var ((expected, payoutError), independent, error) = Payouts(
            new(losses, covers, terms.Policy),
            additive,
            terms.Policy.Limit
        );
        var quote = new Quote(
            expected,
            independent,
            additive,
            Ratio(expected, independent),
            Ratio(expected, additive),
            Ratio(expected, independent) is null ? null : error,
            Model
                .Vine.Perils.Zip(Model.Vine.PositionsInOrder)
                .ToDictionary(
                    peril => peril.First,
                    peril => new PerilPrice(
                        Ratio(groundUp[peril.Second].Mean, 1),
                        standalone[peril.Second]
                    )
                ),
            []
        )
        {
            ExpectedPayoutStandardError = payoutError,
        };
        return quote with
        {
            Warnings =
            [
                .. Model.Warnings,
                .. losses.SelectMany(
                    (loss, peril) => perilTerms[peril].Warnings(loss, names[peril])
                ),
                .. WarningsOf(quote, perUnit, exposure),
            ],
        };
    }

    /// <summary>A peril's mean annual loss when all the conditions hold.</summary>
    /// <param name="target">The peril whose mean is wanted.</param>
    /// <param name="given">One or more conditions.</param>
    /// <param name="marginals">Overrides of the model's marginals, by peril.</param>
    /// <param name="cancellation">Stops a hard case early.</param>
    public ConditionalExpectation Expect(
        string target,
        IReadOnlyList<Condition> given,
        IReadOnlyDictionary<string, MarginalOverride>? marginals = null,
        CancellationToken cancellation = default
    ) => new ConditionalQuery(Model, target, given, marginals).Integrate(Pairs, cancellation);

    /// <summary>
    /// A pricer on fewer points. All such pricers of the same perils use the same random numbers,
    /// so they err together, and the differences between their quotes are precise.
    /// </summary>
    /// <param name="alike">Another such pricer, with which to share memory.</param>
    internal static Pricer Rough(VineModel model, int points, Pricer? alike) =>
        new(model, new(1), lead =>
            new(new(model.Vine, [lead]) { IsAligned = true }, points, alike?._leads[lead])
        );

    /// <summary>The bytes that a pricer with this many perils holds for quotes.</summary>
    internal static long BytesFor(int perils) =>
        2L * perils * perils * PointsFor(perils) * (sizeof(double) + sizeof(ushort));

    // Memory grows with the square of the perils, so large models keep fewer points for each.
    private static int PointsFor(int perils) =>
        perils <= 16 ? 8192
        : perils <= 32 ? 4096
        : 2048;

    private static double? Ratio(double numerator, double denominator) =>
        numerator / denominator is var r && double.IsFinite(r) ? r : null;

    private (Estimate Expected, double Independent, double FactorError) Payouts(
        OverlapIntegral overlap,
        double additive,
        double limit
    )
    {
        if (overlap.IsZero)
        {
            return (new(additive), additive, 0);
        }

        var gaps = overlap.Gaps(_leads, Model.Vine.IsIndependence);
        var independent = Array.ConvertAll(gaps.Independent.Replicates, gap => additive + gap);
        var dependent = Array.ConvertAll(gaps.Dependent.Replicates, gap => additive + gap);
        var expected = Math.Clamp(dependent.Average(), 0, limit);
        var baseline = Math.Clamp(independent.Average(), 0, limit);

        // The two payouts use the same points, so much of their sampling error cancels in the
        // factor. The allowance for overlaps that the points missed does not cancel.
        var spread = Estimate.OfReplicates(Estimate.LinearisedRatio(dependent, independent));
        var missed =
            new Estimate(expected, gaps.Dependent.Allowance)
            / new Estimate(baseline, gaps.Independent.Allowance);
        var error = Math.Min(
            RareEvents.Widen(spread.StandardError, missed.StandardError),
            double.MaxValue
        );
        return (
            new(expected, gaps.Dependent.StandardError),
            baseline,
            Model.Vine.IsIndependence ? 0 : error
        );
    }

    private IEnumerable<Warning> WarningsOf(Quote quote, Marginal[] perUnit, double exposure)
    {
        for (var peril = 0; peril < perUnit.Length; peril++)
        {
            var name = Model.Vine.Names[peril];
            if (exposure != 1 && perUnit[peril] is { ClaimProbability: 1, Frequency: null })
            {
                yield return new(
                    "exposure-has-no-effect",
                    $"{name} claims with probability 1, so exposure cannot change its loss."
                );
            }

            if (quote.Perils[name].ExpectedLoss is null)
            {
                yield return new(
                    "infinite-mean",
                    $"{name} has no finite mean before the limit, so its expectedLoss is null."
                );
            }
        }

        if (quote.LoadingFactor is null || quote.FactorOnAdditive is null)
        {
            yield return new(
                "no-payout",
                "The payout that a factor divides by is 0 under these terms, so that factor is "
                    + "null."
            );
        }

        if (
            quote.StandardError / quote.LoadingFactor is > Imprecision.Notable and var relativeError
        )
        {
            yield return Imprecision.OfFactor(relativeError);
        }

        var share = quote.ExpectedPayoutStandardError / quote.ExpectedPayout;
        if (share > Imprecision.Notable)
        {
            yield return Imprecision.OfPayout(share);
        }
    }
}
