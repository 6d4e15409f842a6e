using CopulaService.Api.Kinds;
using CopulaService.Api.Kinds.Books;
using CopulaService.Api.Kinds.Vines;
using CopulaService.Api.Platform.Hosting;
using CopulaService.Api.Platform.Http;
using CopulaService.Api.Platform.Operations;
using CopulaService.Api.Platform.Versions;
using CopulaService.Domain;
using CopulaService.Domain.Registry;
using CopulaService.Domain.Statistics;

namespace CopulaService.Api.Features.Portfolios;

/// <summary>Simulates a book's annual payout, whole or in shards.</summary>
internal sealed class SimulatePortfolio(PreparedModels models, ReplicateCache cache, Limits limits)
    : Operation<OnVersion<AggregateRequest>, AggregateOutcome>
{
    private static readonly Warning ShocksTakenAsKnown = new(
        "shocks-taken-as-known",
        "The intervals cover the vine and its marginals, but not the shocks, whose sizes "
            + "are often far less sure. Try the ends of their intervals as shocks."
    );

    public override string Name => "aggregate";

    public override async Task<Plan<AggregateOutcome>> CheckAsync(
        OnVersion<AggregateRequest> request,
        CheckContext check
    )
    {
        var body = request.Body;
        var version = await check.VersionAsync(request.Model);
        limits.RequireScenarios(body.Scenarios, "scenarios");
        var book = await PlannedBook.CheckAsync(version, body, models, limits, check);
        var replicates = await ReplicatesAsync(version, body.Confidence, check);
        var sized = Prepare(book.StandIn, shards: null);
        var loadOnce = Once.Of(async run =>
        {
            if (!book.HasRowsToRead)
            {
                return sized;
            }

            var rows = await book.ReadAsync(run);
            var loaded = await run.ComputeAsync(_ => Prepare(rows, sized.Simulation.Shards));

            // The stand-in has one region, and very many take time of their own.
            if (rows.Regions is not null)
            {
                run.RequireAffordable(loaded.Cost);
            }

            return loaded;
        });
        return PlanOf(sized, loadOnce);

        PreparedAggregate Prepare(BookRows rows, int? shards)
        {
            var simulation = book.Simulation(
                rows,
                body.Scenarios,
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
            List<Warning> warnings =
            [
                .. book.Warnings,
                .. rows.Warnings,
                .. replicates?.Warnings ?? [],
            ];
            if (replicates is not null && book.Shocks is not null)
            {
                warnings.Add(ShocksTakenAsKnown);
            }

            return new(
                ModelUsed.Of(version),
                body,
                simulation,
                new(simulation, body.Levels, body.Layers ?? []),
                warnings,
                check.Wanted
            )
            {
                ShockModel = book.Shocks?.Used,
                Replicates = replicates is null
                    ? null
                    : new(
                        simulation,
                        replicates.Models,
                        rows.BookOf,
                        TailLevels.Read(body.Levels),
                        body.Confidence!.Value
                    ),
            };
        }
    }

    public override Answer Present(AggregateOutcome result, WantedFormats wanted) =>
        result.Report ?? result.YearLosses ?? Answer.Json(result.Summary);

    private static Plan<AggregateOutcome> PlanOf(
        PreparedAggregate sized,
        Func<RunContext, Task<PreparedAggregate>> load
    )
    {
        var shards = sized.Simulation.Shards + (sized.Replicates?.Shards ?? 0);
        return new(sized.Cost, async run => await run.ComputeAsync((await load(run)).Run))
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
