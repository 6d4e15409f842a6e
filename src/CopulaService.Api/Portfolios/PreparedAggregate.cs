using CopulaService.Api.Http;
using CopulaService.Api.Models;
using CopulaService.Domain;
using CopulaService.Domain.Portfolios;

namespace CopulaService.Api.Portfolios;

/// <summary>An aggregate request that has been checked and its book loaded, so that only simulating is left.</summary>
/// <param name="Warnings">From reading the portfolio.</param>
internal sealed record PreparedAggregate(
    ModelUsed Model, AggregateRequest Request, AggregateSimulation Simulation, AggregateReport Report, IReadOnlyList<Warning> Warnings)
{
    /// <summary>The summary, or the year-loss table itself as CSV. It sorts the table, so run it as heavy work.</summary>
    public IResult Respond(YearLosses table, bool asCsv)
    {
        var result = Report.Of(table);
        Warning[] warnings = [.. Warnings, .. result.Warnings];
        return asCsv
            ? Csv(table, warnings)
            : TypedResults.Ok(new AggregateResponse(
                Model, Simulation.Book.Policies, table.Scenarios, result.Vine, result.Independent, result.Uplift, result.Allocation,
                result.Attribution, result.Layers, result.Net, Request.Seed, warnings));
    }

    private CsvTable Csv(YearLosses table, Warning[] warnings)
    {
        var perils = Simulation.Vine.PositionsInOrder;
        string[] header = ["scenario", "vine", "independent", "netVine", "netIndependent", .. Simulation.Vine.Perils];
        return new(header, Enumerable.Range(0, table.Scenarios).Select(Row)) { Headers = Model.Headers(warnings) };

        IEnumerable<double> Row(int year) =>
        [
            year + 1, table.Total(year, 0), table.Total(year, 1), Report.Net(table.Total(year, 0)), Report.Net(table.Total(year, 1)),
            .. perils.Select(peril => table.Part(year, peril)),
        ];
    }
}
