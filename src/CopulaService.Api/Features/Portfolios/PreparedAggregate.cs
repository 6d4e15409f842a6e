using System.Runtime.InteropServices;
using CopulaService.Api.Platform.Http;
using CopulaService.Api.Platform.Operations;
using CopulaService.Api.Platform.Pages;
using CopulaService.Api.Platform.Versions;
using CopulaService.Domain;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Portfolios;
using CopulaService.Domain.Uncertainty;

namespace CopulaService.Api.Features.Portfolios;

/// <summary>
/// A book's simulated years: their summary, and the table or a report if one was asked for.
/// </summary>
internal sealed record AggregateOutcome(
    AggregateResponse Summary,
    CsvTable? YearLosses,
    HtmlPage? Report
);

/// <summary>An aggregate whose book is loaded, so that only simulating is left.</summary>
/// <param name="Warnings">The version's warnings, and those from reading the portfolio.</param>
internal sealed record PreparedAggregate(
    ModelUsed Model,
    AggregateRequest Request,
    AggregateSimulation Simulation,
    AggregateReport Report,
    IReadOnlyList<Warning> Warnings,
    WantedFormats Wanted
)
{
    public ModelUsed? ShockModel { get; init; }

    public Cost Cost =>
        new Cost(Simulation.EstimateSeconds() + (Replicates?.EstimateSeconds() ?? 0))
        + Cost.OfWriting(Wanted.Csv ? (double)Simulation.Scenarios * Simulation.Columns : 0);

    /// <summary>Null unless intervals were asked for.</summary>
    public AggregateReplicates? Replicates { get; init; }

    public AggregateOutcome Run(Work work)
    {
        var share = 1 / (1 + (Replicates?.RelativeDraws ?? 0));
        return Summarise(
            Simulation.Run(work.Part(0, share)),
            Replicates?.Run(0, Replicates.Runs, work.Part(share, 1)) ?? []
        );
    }

    /// <summary>The simulation's own shards come first, and then runs of the replicates.</summary>
    public byte[] RunShard(int shard, int shards, Work work)
    {
        if (shard < Simulation.Shards)
        {
            return Simulation.RunShard(shard, work);
        }

        var (part, parts) = (shard - Simulation.Shards, shards - Simulation.Shards);
        var (first, end) = (part * Replicates!.Runs / parts, (part + 1) * Replicates.Runs / parts);
        return MemoryMarshal.AsBytes(Replicates.Run(first, end - first, work).AsSpan()).ToArray();
    }

    public async Task<AggregateOutcome> AssembleAsync(
        IAsyncEnumerable<byte[]> shards,
        RunContext run
    )
    {
        var (table, runs) = (Simulation.EmptyTable(), new List<double>());
        await foreach (var (shard, bytes) in shards.Index())
        {
            if (shard < Simulation.Shards)
            {
                Simulation.Place(shard, bytes, table);
            }
            else
            {
                runs.AddRange(MemoryMarshal.Cast<byte, double>(bytes));
            }
        }

        return await run.ComputeAsync(_ => Summarise(table, [.. runs]));
    }

    private AggregateOutcome Summarise(YearLosses table, double[] runs)
    {
        var result = Report.Of(table);
        var ofReplicates = Replicates?.Around(table.Totals(0), runs);
        Warning[] warnings = [.. Warnings, .. result.Warnings, .. ofReplicates?.Warnings ?? []];
        var summary = new AggregateResponse(
            Model,
            Simulation.Book.Policies,
            table.Scenarios,
            result.Vine,
            result.Independent,
            result.Uplift,
            result.Allocation,
            result.Attribution,
            result.Layers,
            result.Net,
            Request.Seed,
            warnings
        )
        {
            ShockModel = ShockModel,
            Intervals = ofReplicates?.Intervals,
        };
        return Wanted.Csv
            ? new(summary, Csv(table, warnings), null)
            : new(
                summary,
                null,
                Wanted.Html ? AggregatePage.Of(Request, summary, Simulation, table) : null
            );
    }

    private CsvTable Csv(YearLosses table, Warning[] warnings)
    {
        var perils = Simulation.Vine.PositionsInOrder;
        string[] header =
        [
            "scenario",
            "vine",
            "independent",
            "netVine",
            "netIndependent",
            .. Simulation.Vine.Perils,
        ];
        return new(header, Enumerable.Range(0, table.Scenarios).Select(Row))
        {
            Headers = Model.Headers(warnings),
        };

        IEnumerable<double> Row(int year) =>
            [
                year + 1,
                table.Total(year, 0),
                table.Total(year, 1),
                Report.Net(table.Total(year, 0)),
                Report.Net(table.Total(year, 1)),
                .. perils.Select(peril => table.Part(year, peril)),
            ];
    }
}
