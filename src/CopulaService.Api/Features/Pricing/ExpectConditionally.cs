using System.Diagnostics.Metrics;
using CopulaService.Api.Kinds;
using CopulaService.Api.Kinds.Vines;
using CopulaService.Api.Platform.Hosting;
using CopulaService.Api.Platform.Monitoring;
using CopulaService.Api.Platform.Operations;
using CopulaService.Api.Platform.Versions;
using CopulaService.Domain.Models.Documents;
using CopulaService.Domain.Pricing;

namespace CopulaService.Api.Features.Pricing;

/// <summary>Gives a peril's mean loss, given what happened to others.</summary>
internal sealed class ExpectConditionally(PreparedModels models, Limits limits)
    : Operation<OnVersion<ConditionalRequest>, ConditionalResponse>
{
    // A request that is sure to be this quick is treated as live rating, which must not queue
    // behind fits.
    private const double MaxSecondsWithoutTurn = 1;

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
        var query = new ConditionalQuery(
            vine.Model,
            body.Target,
            body.Given,
            MarginalSpec.ToOverrides(body.Marginals)
        );
        var plan =
            body.Method == ConditionalMethod.Auto
                ? Integrate(query, (await vine.Pricer).Pairs)
                : Plan.Computing(VineCosts.Drawing(body.Simulations, vine.Model.Vine), work =>
                    query.AcceptReject(body.Simulations, body.Seed, work)
                );
        return plan.Select(result =>
            ConditionalResponse.Of(
                ModelUsed.Of(version),
                result with
                {
                    Warnings = version.PriceWarningsAfter(result.Warnings),
                },
                body.Seed
            )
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
