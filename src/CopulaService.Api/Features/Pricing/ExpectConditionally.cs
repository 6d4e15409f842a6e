using System.Diagnostics.Metrics;
using CopulaService.Api.Kinds;
using CopulaService.Api.Kinds.Vines;
using CopulaService.Api.Platform.Hosting;
using CopulaService.Api.Platform.Monitoring;
using CopulaService.Api.Platform.Operations;
using CopulaService.Api.Platform.Versions;
using CopulaService.Domain.Models.Documents;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Uncertainty;

namespace CopulaService.Api.Features.Pricing;

/// <summary>Gives a peril's mean loss, given what happened to others.</summary>
internal sealed class ExpectConditionally(
    PreparedModels models,
    ReplicateCache cache,
    Limits limits
) : Operation<OnVersion<ConditionalRequest>, ConditionalResponse>
{
    // A request that is sure to be this quick is treated as live rating, which must not queue
    // behind fits.
    public const double MaxSecondsWithoutTurn = 1;

    public override string Name => "conditional-expectation";

    public override Histogram<double> HistogramIn(Telemetry telemetry) => telemetry.Quotes;

    public override async Task<Plan<ConditionalResponse>> CheckAsync(
        OnVersion<ConditionalRequest> request,
        CheckContext check
    )
    {
        var body = request.Body;
        var version = await check.VersionAsync(request.Model);
        var vine = models.VineOf(version);
        limits.RequireScenarios(body.Simulations, "simulations");
        var marginals = MarginalSpec.ToOverrides(body.Marginals);
        var query = new ConditionalQuery(vine.Model, body.Target, body.Given, marginals);
        var plan =
            body.Method == ConditionalMethod.Auto
                ? Integrate(query, (await vine.Pricer).Pairs)
                : Plan.Computing(VineCosts.Drawing(body.Simulations, vine.Model.Vine), work =>
                    query.AcceptReject(body.Simulations, body.Seed, work)
                );
        if (body.Confidence is not { } confidence)
        {
            return plan.Select(Respond);
        }

        var replicates = await cache.ForAsync(version, confidence, check.Cancellation);
        return plan.ThenComputing(new(query.RoughSeconds * replicates.Count), (result, work) =>
        {
            var (intervals, warnings) = ConditionalIntervals.Around(
                result,
                replicates.Models,
                model =>
                    new(model, body.Target, body.Given, marginals)
                    {
                        GoodEnough = ConditionalIntervals.GoodEnough,
                    },
                confidence,
                work
            );
            var response = Respond(result);
            return response with
            {
                Intervals = intervals,
                Warnings = [.. response.Warnings, .. warnings, .. replicates.Warnings],
            };
        });

        ConditionalResponse Respond(ConditionalExpectation result) =>
            ConditionalResponse.Of(
                ModelUsed.Of(version),
                result with
                {
                    Warnings = version.PriceWarningsAfter(result.Warnings),
                },
                body.Seed
            );
    }

    private static Plan<ConditionalExpectation> Integrate(
        ConditionalQuery query,
        PairPointsCache pairs
    )
    {
        var seconds = query.WorstSeconds(pairs);
        return seconds > MaxSecondsWithoutTurn
            ? Plan.Computing(new(0, seconds), work => query.Integrate(pairs, work.Cancellation))
            : new(Cost.None, run => Task.FromResult(query.Integrate(pairs, run.Cancellation)))
            {
                NeedsTurn = false,
            };
    }
}
