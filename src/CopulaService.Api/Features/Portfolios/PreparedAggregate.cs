using CopulaService.Api.Platform.Http;
using CopulaService.Api.Platform.Operations;
using CopulaService.Api.Platform.Versions;
using CopulaService.Domain;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Portfolios;

namespace CopulaService.Api.Features.Portfolios;

/// <summary>A book's simulated years: their summary, and the table itself.</summary>
internal sealed record AggregateOutcome(AggregateResponse Summary, CsvTable YearLosses);

/// <summary>An aggregate whose book is loaded, so that only simulating is left.</summary>
/// <param name="Warnings">The version's warnings, and those from reading the portfolio.</param>
internal sealed record PreparedAggregate(
    ModelUsed Model,
    long Seed,
    AggregateSimulation Simulation,
    AggregateReport Report,
    IReadOnlyList<Warning> Warnings
)
{
    public AggregateOutcome Run(Work work) => Summarise(Simulation.Run(work));

    public async Task<AggregateOutcome> AssembleAsync(
        IAsyncEnumerable<byte[]> shards,
        RunContext run
    )
    {
        var table = Simulation.EmptyTable();
        await foreach (var (shard, losses) in shards.Index())
        {
            Simulation.Place(shard, losses, table);
        }

        return await run.ComputeAsync(_ => Summarise(table));
    }

    private AggregateOutcome Summarise(YearLosses table)
    {
        var result = Report.Of(table);
        Warning[] warnings = [.. Warnings, .. result.Warnings];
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
            Seed,
            warnings
        );
        return new(summary, Csv(table, warnings));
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
