using CopulaService.Domain.Distributions;
using CopulaService.Domain.Fitting;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Pricing;

namespace CopulaService.Domain.Portfolios;

/// <summary>One peril across a book: what each policy loses on it, and is paid for it.</summary>
internal sealed class BookPeril
{
    private const double LargestLoss = 1e300;

    private readonly Cover _sharedCover;
    private readonly OwnCovers _ownCovers = OwnCovers.None;

    // Each of these is null if every policy has the marginal's own.
    private readonly double[]? _chances;
    private readonly double[]? _scales;
    private readonly CompoundClasses? _classes;

    /// <summary>For policies that are all alike.</summary>
    public BookPeril(string name, Marginal marginal, PerilTerms terms)
    {
        (Name, WidestTerms, _sharedCover) = (name, terms, terms.Annual);
        Marginal = terms.AfterEachClaim(marginal, name);
        HasUnlimitedPolicy =
            Marginal.ClaimProbability > 0
            && !terms.IsLimited
            && terms.PerClaim is not { IsLimited: true };
        var each = terms.PerClaim ?? Cover.Full;
        Claims = Marginal.Frequency is { } counts
            ? new(
                marginal,
                _ => new(counts.Mean, 1, each.Deductible, each.Limit),
                terms.PerClaim is not null
            )
            : null;
    }

    /// <param name="exposures">One for each policy, all positive; null for one unit each.</param>
    /// <param name="policyCovers">Each policy's terms on the sum of its perils.</param>
    public BookPeril(
        string name,
        Marginal marginal,
        PerilTerms shared,
        int policies,
        double[]? exposures,
        Predictions predicted,
        OwnPerilTerms own,
        OwnCovers policyCovers
    )
        : this(name, marginal, shared)
    {
        _ownCovers = own.Annual;
        var perClaim = shared.PerClaim ?? Cover.Full;
        var field = $"portfolio.predictions.{name}";
        if (marginal.Frequency is { } frequency)
        {
            _scales = Filled(predicted.MeanClaimSizes);
            marginal = ProblemException.Within(field, () =>
                marginal.WithClaims(null, null, _scales is null ? null : 1)
            );
            Claims = new(
                marginal,
                policy =>
                    new(
                        Count(policy),
                        _scales?[policy] ?? 1,
                        own.PerClaim.Deductible(policy, perClaim),
                        own.PerClaim.Limit(policy, perClaim)
                    ),
                HasTerms: shared.PerClaim is not null || !own.PerClaim.IsShared
            );
            _classes = new(marginal, policies, Claims.Of);
            _chances = _classes.Chances;
            var most = Math.Min(Enumerable.Range(0, policies).Max(Count), Frequency.Means.Upper);
            var widest = own.PerClaim.Widest(perClaim);
            Marginal = marginal
                .WithClaims(frequency.WithMean(most, field))
                .NetOfEachClaim(widest.Deductible / LargestScale, widest.Limit / LargestScale);

            double Count(int policy) =>
                own.Covered?[policy] == 0
                    ? 0
                    : (predicted.ClaimFrequencies?[policy] ?? frequency.Mean)
                        * (exposures?[policy] ?? 1);
        }
        else
        {
            _scales = Filled(predicted.MeanSeverities);
            _chances = new double[policies];
            for (var policy = 0; policy < policies; policy++)
            {
                var perUnit = predicted.ClaimProbabilities?[policy] ?? marginal.ClaimProbability;
                _chances[policy] =
                    own.Covered?[policy] == 0
                        ? 0
                        : Marginal.ChanceOver(perUnit, exposures?[policy] ?? 1);
            }

            Marginal = ProblemException.Within(field, () =>
                marginal.With(_chances.Max(), null, _scales is null ? null : 1)
            );
        }

        WidestTerms = new(
            own.PerClaim.Widest(perClaim),
            own.Annual.Widest(shared.Annual),
            policyCovers.Widest(shared.Policy)
        );
        HasUnlimitedPolicy = Enumerable
            .Range(0, policies)
            .Any(policy => _chances[policy] > 0 && IsUnlimited(policy));

        bool IsUnlimited(int policy) =>
            double.IsInfinity(own.PerClaim.Limit(policy, perClaim))
            && double.IsInfinity(own.Annual.Limit(policy, shared.Annual))
            && double.IsInfinity(policyCovers.Limit(policy, shared.Policy));
    }

    public string Name { get; }

    /// <summary>
    /// The loss after per-claim terms of a policy that claims as often as any, before it is
    /// multiplied by <see cref="LargestScale"/>.
    /// </summary>
    public Marginal Marginal { get; }

    /// <summary>Null unless the peril is compound.</summary>
    public CompoundPolicies? Claims { get; }

    public double LargestScale => _scales?.Max() ?? 1;

    /// <summary>The lowest deductibles and the highest limits of any policy.</summary>
    public PerilTerms WidestTerms { get; }

    /// <summary>
    /// Whether some policy that can claim has no limit of any kind on this peril.
    /// </summary>
    public bool HasUnlimitedPolicy { get; }

    public static Lanes Gather(double[] column, ReadOnlySpan<int> policies)
    {
        Span<Lanes> values = [Lanes.Zero];
        var lanes = values.Scalars();
        for (var lane = 0; lane < Width; lane++)
        {
            lanes[lane] = column[policies[lane]];
        }

        return values[0];
    }

    /// <summary>The chance that a policy has a claim beyond any per-claim deductible.</summary>
    public double Chance(int policy) => _chances?[policy] ?? Marginal.ClaimProbability;

    public Lanes Chances(ReadOnlySpan<int> policies) =>
        _chances is null ? Splat(Marginal.ClaimProbability) : Gather(_chances, policies);

    /// <summary>What the peril pays eight policies at these ranks, after its own terms.</summary>
    public Lanes Pay(ProbabilityLanes ranks, Lanes chances, ReadOnlySpan<int> policies) =>
        PayLoss(Loss(ranks, chances, policies), policies);

    /// <summary>Their losses, after any per-claim terms.</summary>
    public Lanes Loss(ProbabilityLanes ranks, Lanes chances, ReadOnlySpan<int> policies) =>
        _classes is not null ? CompoundLoss(_classes, ranks, chances, policies)
        : _scales is not null ? Marginal.Loss(ranks, chances) * Gather(_scales, policies)
        : Marginal.Loss(ranks, chances);

    public Lanes PayLoss(Lanes loss, ReadOnlySpan<int> policies) =>
        _ownCovers.Pay(Min(loss, LargestLoss), policies, _sharedCover);

    // A policy that does not insure the peril may have no prediction. It never claims, so any
    // other policy's will do.
    private static double[]? Filled(double[]? scales)
    {
        var known = scales?.FirstOrDefault(double.IsFinite, 1);
        return scales?.Select(scale => double.IsNaN(scale) ? known!.Value : scale).ToArray();
    }

    private static Lanes CompoundLoss(
        CompoundClasses classes,
        ProbabilityLanes ranks,
        Lanes chances,
        ReadOnlySpan<int> policies
    )
    {
        Span<Lanes> losses = [ranks.WithinTop(chances).Complement & ranks.IsInTop(chances)];
        var lanes = losses.Scalars();
        for (var lane = 0; lane < Width; lane++)
        {
            lanes[lane] = lanes[lane] > 0 ? classes.Exceeded(policies[lane], lanes[lane]) : 0;
        }

        return losses[0];
    }
}
