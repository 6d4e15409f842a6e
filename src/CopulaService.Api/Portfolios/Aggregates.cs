using CopulaService.Api.Fits;
using CopulaService.Api.Hosting;
using CopulaService.Api.Models;
using CopulaService.Api.Pricing;
using CopulaService.Domain;
using CopulaService.Domain.Portfolios;
using CopulaService.Domain.Pricing;
using CopulaService.Infrastructure.Datasets;
using CopulaService.Infrastructure.Documents;

namespace CopulaService.Api.Portfolios;

/// <summary>Turns an aggregate request into a simulation, refusing all that can be refused before any scenario is drawn.</summary>
internal sealed class Aggregates(PreparedModels models, DatasetStore datasets, Limits limits)
{
    public async Task<PreparedAggregate> PrepareAsync(
        string name, string reference, AggregateRequest request, CancellationToken cancellation)
    {
        var (version, vine) = await models.GetVineAsync(name, reference, cancellation);
        limits.RequireScenarios(request.Scenarios, "scenarios");
        var (terms, marginals) = (TermsSpec.Read(request.Terms), MarginalSpec.ToOverrides(request.Marginals));
        var (book, warnings) = request switch
        {
            { Policies: { } count, Portfolio: null } => (new Book(vine.Model, count, terms, marginals), []),
            { Policies: null, Portfolio: { } columns } => await ReadAsync(vine.Model, columns, terms, marginals, cancellation),
            _ => throw ProblemException.Malformed("missing-field", "policies", "Give either policies or portfolio."),
        };
        Limits.Require(
            (double)book.Policies * request.Scenarios, "scenarios", "policy-years", limits.PolicyYears, nameof(limits.PolicyYears));
        var simulation = new AggregateSimulation(
            vine.Model.Vine, book, request.Scenarios, request.SystemicShare, request.Attribution, request.Seed);
        Limits.Require(
            (double)simulation.Columns * request.Scenarios, "scenarios", "year losses", limits.SampleValues, nameof(limits.SampleValues));
        var report = new AggregateReport(simulation, request.Levels, request.Layers ?? []);
        return new(PreparedModels.Used(version), request, simulation, report, [.. vine.Model.Warnings, .. version.PriceWarnings(), .. warnings]);
    }

    private async Task<(Book, List<Warning>)> ReadAsync(
        VineModel model, PortfolioColumns columns, Terms terms,
        Dictionary<string, MarginalOverride> marginals, CancellationToken cancellation)
    {
        var table = await datasets.OpenAsync(columns.DatasetId, "portfolio.datasetId", cancellation);
        var rows = new RowSelection(table, RowSelection.WholeRows(columns.Missing, "portfolio.missing"), CellRule.Refuse, cancellation);
        var exposures = columns.Exposure is null ? null : await rows.ExposuresAsync(columns.Exposure, "portfolio.exposure");
        var predictions = new List<Predictions>();
        foreach (var (_, named, field) in ProblemException.Within(
            "portfolio", () => PredictionColumns.ByPeril(columns.Predictions, model.Vine.Perils)))
        {
            predictions.Add(await named.ReadAsync(rows, $"portfolio.{field}"));
        }

        var policies = rows.RowsWhere(_ => true).Count;
        var kept = PredictionColumns.Kept(predictions, rows);
        return policies > 0
            ? (new Book(model, policies, terms, marginals, rows.Kept(exposures), kept), rows.Warnings)
            : throw ProblemException.Impossible("too-few-rows", "portfolio.datasetId", "No row of the table is left to simulate.");
    }
}
