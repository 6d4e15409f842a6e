using CopulaService.Api.Kinds;
using CopulaService.Api.Kinds.Vines;
using CopulaService.Api.Platform.Hosting;
using CopulaService.Api.Platform.Http;
using CopulaService.Api.Platform.Operations;
using CopulaService.Api.Platform.Versions;
using CopulaService.Domain;
using CopulaService.Domain.Models.Documents;
using CopulaService.Domain.Portfolios;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Registry;
using CopulaService.Domain.Statistics;

namespace CopulaService.Api.Features.Portfolios;

/// <summary>Simulates a book's annual payout, whole or in shards.</summary>
internal sealed class SimulatePortfolio(PreparedModels models, ReplicateCache cache, Limits limits)
    : Operation<OnVersion<AggregateRequest>, AggregateOutcome>
{
    public override string Name => "aggregate";

    public override async Task<Plan<AggregateOutcome>> CheckAsync(
        OnVersion<AggregateRequest> request,
        CheckContext check
    )
    {
        var body = request.Body;
        var version = await check.VersionAsync(request.Model);
        var model = models.VineOf(version).Model;
        limits.RequireScenarios(body.Scenarios, "scenarios");
        var terms = TermsSpec.Read(body.Terms);
        var marginals = MarginalSpec.ToOverrides(body.Marginals);
        var portfolio = body switch
        {
            { Policies: not null, Portfolio: null } => null,
            { Policies: null, Portfolio: { } columns } => new PortfolioTable(
                await check.DatasetAsync(columns.DatasetId, "portfolio.datasetId"),
                columns,
                model,
                marginals
            ),
            _ => throw ProblemException.Malformed(
                "missing-field",
                "policies",
                "Give either policies or portfolio."
            ),
        };

        var replicates = await ReplicatesAsync(version, body.Confidence, check);

        // A portfolio's rows are read only when the plan runs. Until then, identical policies stand
        // in for it, to estimate the cost and the number of shards.
        var sized = Prepare(
            portfolio?.StandIn(terms) ?? AlikeUnder(model),
            AlikeUnder,
            [],
            shards: null
        );
        var loadOnce = Once.Of(async run =>
        {
            if (portfolio is null)
            {
                return sized;
            }

            var (bookOf, warnings) = await portfolio.ReadAsync(terms, run);
            return await run.ComputeAsync(_ =>
                Prepare(bookOf(model), bookOf, warnings, sized.Simulation.Shards)
            );
        });
        return PlanOf(sized, loadOnce, check.Wanted);

        Book AlikeUnder(VineModel other) => new(other, body.Policies!.Value, terms, marginals);

        PreparedAggregate Prepare(
            Book policies,
            Func<VineModel, Book> bookOf,
            List<Warning> warnings,
            int? shards
        )
        {
            Limits.Require(
                (double)policies.Policies * body.Scenarios,
                "scenarios",
                "policy-years",
                limits.PolicyYears,
                nameof(limits.PolicyYears)
            );
            var simulation = new AggregateSimulation(
                model.Vine,
                policies,
                body.Scenarios,
                body.SystemicShare,
                body.Attribution,
                body.Seed,
                shards
            );
            Limits.Require(
                (double)simulation.Columns * body.Scenarios,
                "scenarios",
                "year losses",
                limits.SampleValues,
                nameof(limits.SampleValues)
            );
            var report = new AggregateReport(simulation, body.Levels, body.Layers ?? []);
            return new(
                ModelUsed.Of(version),
                body.Seed,
                simulation,
                report,
                [
                    .. model.Warnings,
                    .. version.PriceWarnings(),
                    .. warnings,
                    .. replicates?.Warnings ?? [],
                ]
            )
            {
                Replicates = replicates is null
                    ? null
                    : new(
                        simulation,
                        replicates.Models,
                        bookOf,
                        TailLevels.Read(body.Levels),
                        body.Confidence!.Value
                    ),
            };
        }
    }

    public override Answer Present(AggregateOutcome result, WantedFormats wanted) =>
        wanted.Csv ? result.YearLosses : Answer.Json(result.Summary);

    private static Plan<AggregateOutcome> PlanOf(
        PreparedAggregate sized,
        Func<RunContext, Task<PreparedAggregate>> load,
        WantedFormats wanted
    )
    {
        var cells = (double)sized.Simulation.Scenarios * sized.Simulation.Columns;
        var cost =
            new Cost(
                sized.Simulation.EstimateSeconds() + (sized.Replicates?.EstimateSeconds() ?? 0)
            ) + Cost.OfWriting(wanted.Csv ? cells : 0);
        var shards = sized.Simulation.Shards + (sized.Replicates?.Shards ?? 0);
        return new(cost, async run => await run.ComputeAsync((await load(run)).Run))
        {
            Shards = new(
                shards,
                async (shard, run) =>
                {
                    var aggregate = await load(run);
                    return await run.ComputeAsync(work => aggregate.RunShard(shard, shards, work));
                },
                async (parts, run) => await (await load(run)).AssembleAsync(parts, run)
            ),
        };
    }

    private async Task<PreparedReplicates?> ReplicatesAsync(
        ModelVersion version,
        double? confidence,
        CheckContext check
    ) =>
        confidence is null ? null
        : check.Wanted.Csv
            ? throw ProblemException.Impossible(
                "not-in-csv",
                "confidence",
                "A year-loss table has no intervals. Ask for JSON, or leave confidence out."
            )
        : await cache.ForAsync(version, confidence.Value, check.Cancellation);
}
