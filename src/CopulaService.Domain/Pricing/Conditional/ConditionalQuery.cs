using CopulaService.Domain.Distributions;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Pricing.Conditional;
using CopulaService.Domain.Pricing.Sampling;
using CopulaService.Domain.Statistics;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Pricing;

/// <summary>
/// A validated request for E[target's loss | conditions]. It can be answered by integration, or by
/// accept-reject simulation.
/// </summary>
internal sealed class ConditionalQuery
{
    private const int ChunkRows = 32 * VineSampler.BlockRows;
    private const int FewClaims = 100;
    private const double StepSeconds = 0.035e-6;

    private readonly Vine _vine;
    private readonly int _target;
    private readonly Marginal _marginal;
    private readonly ConditionSet _conditions;
    private readonly IEnumerable<Warning> _modelWarnings;

    public ConditionalQuery(
        VineModel model,
        string target,
        IReadOnlyList<Condition> given,
        IReadOnlyDictionary<string, MarginalOverride>? marginals
    )
    {
        (_vine, _modelWarnings) = (model.Vine, model.Warnings);
        _target = _vine.PositionOf(target, "target");
        var marginalOf = model.Resolver(marginals);
        _marginal = marginalOf(_target);
        _conditions =
            given.Count > 0
                ? new ConditionSet(_vine, marginalOf, given)
                : throw ProblemException.Impossible(
                    "empty-list",
                    "given",
                    "List at least one condition."
                );
        if (!double.IsFinite(_marginal.Mean))
        {
            throw ProblemException.Impossible(
                "infinite-mean",
                $"marginals.{target}.{(_marginal.Frequency is null ? "severity" : "claimSize")}",
                "This severity has no finite mean to load. Use a lighter tail, or quote with a "
                    + "limit."
            );
        }
    }

    /// <summary>The relative error at which an integral stops.</summary>
    public double GoodEnough { get; init; } = Estimate.GoodEnough;

    /// <summary>
    /// Roughly how long an integral takes if it stops at a tenth of its most points.
    /// </summary>
    public double RoughSeconds => PointSeconds * RestrictedIntegral.MostPoints / 10;

    private double PointSeconds =>
        StepSeconds
        * new DrawPlan(
            _vine,
            [.. ConditionSet.RarestFirst(_conditions.Restrictions).Union([_target])],
            onlyThese: true
        ).Stages.Sum(stage => 1 + stage.Preparation.Length + stage.Chain.Length);

    // The size assumed for a claim that the draws may have missed. A large one is taken, because
    // that would matter most.
    private double LargeClaim =>
        Math.Max(
            _marginal.Severity.Quantile(Probability.Of(0.99)),
            _marginal.Severity.PositiveMean
        );

    /// <summary>
    /// Roughly how long <see cref="Integrate"/> takes if it needs every point that it may draw.
    /// </summary>
    public double WorstSeconds(PairPointsCache pairs)
    {
        var restricted = ConditionSet.RarestFirst(_conditions.Restrictions);

        // Several conditions need one integral for their chance and another for the mean.
        var points =
            restricted is not [var given] ? 2 * RestrictedIntegral.MostPoints
            : given != _target && pairs.Lacks(given, _target)
                ? RestrictedIntegral.MostPoints + PairPoints.MostPoints
            : RestrictedIntegral.MostPoints;
        return PointSeconds * points;
    }

    /// <param name="pairs">Null if the vine is asked too seldom to be worth preparing.</param>
    public ConditionalExpectation Integrate(PairPointsCache? pairs, CancellationToken cancellation)
    {
        var chance = Chance(_conditions.Restrictions, cancellation);

        // A condition on a peril that no chain of edges joins to the target is independent of it,
        // and so cannot change its mean.
        var component = _vine.ComponentOf(_target);
        var relevant = _conditions
            .Restrictions.Select(
                (restriction, peril) => component.Contains(peril) ? restriction : null
            )
            .ToArray();
        var relevantChance = relevant.SequenceEqual(_conditions.Restrictions)
            ? chance
            : Chance(relevant, cancellation);
        return Result(
            Mean(relevant, relevantChance, pairs, cancellation),
            _conditions.HasPoint ? 0 : Math.Min(chance.Value, 1),
            null,
            []
        );
    }

    /// <summary>
    /// Plain simulation, for audit. It draws the whole vine, and averages the target's loss over
    /// the draws that meet the conditions.
    /// </summary>
    public ConditionalExpectation AcceptReject(int simulations, long seed, Work work)
    {
        if (_conditions.HasPoint)
        {
            throw ProblemException.Impossible(
                "impossible-event",
                "method",
                "No draw ever equals an exact amount. Use the method auto."
            );
        }

        var plan = new DrawPlan(_vine, []);
        var chunks = new List<double>[Work.ChunkCount(simulations, ChunkRows)];
        work.ForChunks(simulations, ChunkRows, (chunk, first, end) =>
            chunks[chunk] = AcceptedLosses(
                plan,
                new RandomStream(seed).Substream(chunk),
                end - first
            )
        );
        double[] losses = [.. chunks.SelectMany(chunk => chunk)];
        if (losses.Length < 2)
        {
            throw ProblemException.Impossible(
                "too-few-accepted",
                "simulations",
                $"{losses.Length} of {simulations} draws met the conditions. "
                    + "Ask for more, or use the method auto."
            );
        }

        var claims = losses.Count(loss => loss > 0);
        Warning[] warnings =
            claims < FewClaims || _marginal.Severity.TailIndex >= 0.5
                ?
                [
                    new(
                        "unreliable-error",
                        $"The target claimed in {claims} accepted draws, too few for its tail, so "
                            + "standardError may be too low."
                    ),
                ]
                : [];
        var restricted = _conditions.Restrictions.OfType<Restriction>().ToList();
        var probability = restricted is [var only]
            ? only.Width
            : (double)losses.Length / simulations;
        var mean = Estimate.OfReplicates(losses);
        var error = RareEvents.ErrorOfMean(losses, mean.StandardError, LargeClaim);
        return Result(new(mean.Value, error), probability, losses.Length, warnings);
    }

    private Estimate Chance(
        IReadOnlyList<Restriction?> restrictions,
        CancellationToken cancellation
    )
    {
        var chance = restrictions.All(r => r is null)
            ? new(1)
            : new RestrictedIntegral(_vine, [.. restrictions], null, cancellation)
            {
                GoodEnough = GoodEnough,
            }.Compute();
        return chance.Value > Condition.NegligibleChance ? chance : throw Condition.NeverTogether();
    }

    private Estimate Mean(
        Restriction?[] restrictions,
        Estimate chance,
        PairPointsCache? pairs,
        CancellationToken cancellation
    )
    {
        if (_marginal.Mean == 0 || restrictions.All(restriction => restriction is null))
        {
            return new(_marginal.Mean);
        }

        // Only equalsAmount gives a restriction an upper end below 1, so here the target's loss is
        // known exactly.
        var own = restrictions[_target];
        if (own is { } known && known.Upper != Probability.One)
        {
            return new(_marginal.Loss(Probability.Midpoint(known.Lower, known.Upper)).First());
        }

        return
            ConditionSet.RarestFirst(restrictions) is [var given]
            && own is null
            && restrictions[given] is { IsPoint: false } interval
            && pairs?.Of(given, _target) is { } points
            ? points.ConditionalMean(_marginal, interval).RefinedBy(Draw)
            : Draw();

        Estimate Draw()
        {
            var claims = Restriction.Top(_marginal.ClaimProbability);
            restrictions[_target] = own is null
                ? claims
                : ConditionSet.Intersect(own.Value, claims);
            var mean =
                new RestrictedIntegral(_vine, restrictions, (_target, _marginal), cancellation)
                {
                    GoodEnough = GoodEnough,
                }.Compute() / chance;

            // If no point had a claim, the points may have missed one, so the error is not 0.
            return mean.Value > 0 ? mean : new(0, LargeClaim / RestrictedIntegral.MostPoints);
        }
    }

    private List<double> AcceptedLosses(DrawPlan plan, RandomStream random, int rows)
    {
        var sampler = new VineSampler(plan);
        var losses = new List<double>();
        for (var start = 0; start < rows; start += VineSampler.BlockRows)
        {
            sampler.FillInnovations(random);
            sampler.Draw();
            for (var vector = 0; vector < VineSampler.BlockVectors; vector++)
            {
                var accepted =
                    _conditions.AreMet(sampler, vector)
                    & (LaneIndices < rows - start - vector * Width)
                    & Lanes.One;
                var loss = _marginal.Loss(sampler.Uniforms(_target)[vector]);
                for (var lane = 0; lane < Width; lane++)
                {
                    if (accepted[lane] > 0)
                    {
                        losses.Add(loss[lane]);
                    }
                }
            }
        }

        return losses;
    }

    private ConditionalExpectation Result(
        Estimate mean,
        double probability,
        int? accepted,
        Warning[] methodWarnings
    )
    {
        List<Warning> warnings =
        [
            .. _modelWarnings,
            .. _conditions.Warnings,
            .. _marginal.Warnings(_vine.Names[_target]),
            .. methodWarnings,
        ];
        if (_marginal.Mean == 0)
        {
            warnings.Add(new("no-payout", "The target never claims, so loadingFactor is null."));
            return new(0, 0, null, probability, null, accepted, warnings);
        }

        if (mean.StandardError > Imprecision.Notable * mean.Value)
        {
            warnings.Add(Imprecision.OfFactor(mean.RelativeError));
        }

        return new(
            mean.Value,
            _marginal.Mean,
            mean.Value / _marginal.Mean,
            probability,
            mean.StandardError / _marginal.Mean,
            accepted,
            warnings
        );
    }
}
