using CopulaService.Api.Kinds.Vines;
using CopulaService.Api.Platform.Operations;
using CopulaService.Domain;
using CopulaService.Domain.Fitting;
using CopulaService.Domain.Portfolios;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Statistics;
using CopulaService.Infrastructure.Datasets;

namespace CopulaService.Api.Kinds.Books;

/// <summary>
/// Reads a dataset that has one row for each policy. The constructor checks that its columns exist.
/// </summary>
internal sealed class PortfolioTable
{
    private const string ExposureField = "portfolio.exposure";
    private const string RegionField = "portfolio.region";

    private readonly StoredTable _table;
    private readonly PortfolioColumns _columns;
    private readonly VineModel _model;
    private readonly Dictionary<string, MarginalOverride> _marginals;
    private readonly PortfolioTerms _terms;
    private readonly DatasetColumn? _exposure;
    private readonly List<(string Peril, PredictionColumns Columns, string Field)> _predictions;
    private readonly List<(DatasetColumn? Rate, DatasetColumn? Size)> _summaries;

    public PortfolioTable(
        StoredTable table,
        PortfolioColumns columns,
        VineModel model,
        Dictionary<string, MarginalOverride> marginals
    )
    {
        _marginals = marginals;
        (_table, _columns, _model) = (table, columns, model);
        RowSelection.WholeRows(columns.Missing, "portfolio.missing");
        _exposure = columns.Exposure is null ? null : table.Column(columns.Exposure, ExposureField);
        table.RequireColumn(columns.Region, RegionField);

        _predictions = ProblemException.Within("portfolio", () =>
            PredictionColumns.ByPeril(columns.Predictions, model.Vine.Perils)
        );
        _summaries = _predictions.ConvertAll(peril =>
            peril.Columns.FindIn(table, $"portfolio.{peril.Field}")
        );
        var resolved = model.Resolve(marginals);
        var inOrder = Array.ConvertAll(model.Vine.PositionsInOrder, position => resolved[position]);
        foreach (var ((_, named, field), marginal) in _predictions.Zip(inOrder))
        {
            named.RequireForm(isCompound: marginal.Frequency is not null, $"portfolio.{field}");
        }

        _terms = new(table, columns.TermColumns ?? new(), model, inOrder);
    }

    /// <summary>
    /// A book of identical policies that have the columns' averages. It takes about as long to
    /// simulate as the real book, so it gives the cost without reading a row.
    /// </summary>
    public Book StandIn(Terms terms)
    {
        var emptyCells = _summaries
            .Where(_ => _columns.Missing == CellRule.Drop)
            .SelectMany(peril => new[] { peril.Rate, peril.Size })
            .Append(_exposure)
            .Max(column => column?.Missing ?? 0);
        var policies = Math.Max(_table.Rows - Math.Max(emptyCells, _exposure?.Zeros ?? 0), 1);

        // A value that is out of range is refused later, when its row is read. Until then a
        // harmless default replaces an average that is out of range.
        var exposure = _exposure?.Mean is > 0 and var mean ? mean : 1;
        var rates = _summaries.ConvertAll(peril =>
            peril.Rate?.Mean is >= 0 and var rate ? rate : (double?)null
        );
        return Book.StandIn(_model, policies, terms, _marginals, exposure, rates);
    }

    /// <summary>
    /// Reads the policies, which can then be made a book under any model of their perils.
    /// </summary>
    public async Task<BookRows> ReadAsync(Terms terms, RunContext run)
    {
        var rows = new RowSelection(_table, _columns.Missing, CellRule.Refuse, run.Cancellation);
        var exposures = _columns.Exposure is null
            ? null
            : await rows.ExposuresAsync(_columns.Exposure, ExposureField);
        var ownTerms = await _terms.ReadAsync(rows);
        var predictions = new List<Predictions>();
        foreach (var ((_, named, field), own) in _predictions.Zip(ownTerms.Perils))
        {
            // A policy needs no prediction for a peril that it does not insure.
            var needed = own.Covered?.Select(covered => covered == 0 ? double.NaN : 0).ToArray();
            predictions.Add(await named.ReadAsync(rows, $"portfolio.{field}", needed));
        }

        var regions = _columns.Region is null
            ? null
            : await rows.LabelsAsync(_columns.Region, RegionField);
        var policies = rows.RowsWhere(_ => true).Count;
        if (policies == 0)
        {
            throw ProblemException.Impossible(
                "too-few-rows",
                "portfolio.datasetId",
                "No row of the table is left to simulate."
            );
        }

        var (keptExposures, keptPredictions, keptTerms) = (
            rows.Kept(exposures),
            PredictionColumns.Kept(predictions, rows),
            PortfolioTerms.Kept(ownTerms, rows)
        );
        return new(
            model =>
                new(model, policies, terms, _marginals, keptExposures, keptPredictions, keptTerms),
            regions is null ? null : CodesOf(rows.Kept(regions)),
            rows.Warnings
        );
    }

    private static Codes CodesOf(string[] regions)
    {
        var numbers = regions
            .Distinct()
            .Order(StringComparer.Ordinal)
            .Index()
            .ToDictionary(region => region.Item, region => region.Index);
        return new(Array.ConvertAll(regions, region => numbers[region]), numbers.Count);
    }
}
