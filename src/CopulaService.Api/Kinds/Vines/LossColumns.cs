using CopulaService.Domain;
using CopulaService.Domain.Fitting;
using CopulaService.Domain.Pricing;
using CopulaService.Infrastructure.Datasets;

namespace CopulaService.Api.Kinds.Vines;

/// <summary>Which rows and columns of a dataset a fit or a score reads.</summary>
internal interface ILossRequest
{
    string DatasetId { get; }

    string? Exposure { get; }

    IReadOnlyDictionary<string, PredictionColumns>? Predictions { get; }

    CellRule Missing { get; }

    CellRule Negative { get; }
}

/// <summary>
/// Reads the columns that a vine is fitted to or scored on. The constructor checks that they exist.
/// </summary>
internal sealed class LossColumns
{
    private readonly StoredTable _table;
    private readonly ILossRequest _request;
    private readonly IReadOnlyList<string> _perils;
    private readonly Func<int, string> _fieldOfPeril;

    /// <param name="fieldOfPeril">
    /// Given a peril's index, returns the request field that an error in its column should name.
    /// </param>
    public LossColumns(
        StoredTable table,
        ILossRequest request,
        IReadOnlyList<string> perils,
        Func<int, string> fieldOfPeril
    )
    {
        (_table, _request, _perils, _fieldOfPeril) = (table, request, perils, fieldOfPeril);
        var exposure = request.Exposure is null ? null : table.Column(request.Exposure, "exposure");
        var losses = perils.Select((peril, i) => table.Column(peril, fieldOfPeril(i))).ToList();
        foreach (var (_, columns, field) in PredictionColumns.ByPeril(request.Predictions, perils))
        {
            columns.FindIn(table, field);
        }

        var dropped = request.Missing == CellRule.Drop ? losses.Max(column => column.Missing) : 0;
        Size = new(
            table.Rows - Math.Max(dropped, exposure?.Zeros ?? 0),
            perils.Count,
            losses.Average(table.NonZeroCells),
            losses.Exists(column =>
                column.Zeros > 0 || column.Missing > 0 && request.Missing != CellRule.Drop
            ),
            request.Predictions is not null
        );
    }

    /// <summary>
    /// Which rows to keep. A model that was fitted only to joint claims cannot be scored on other
    /// rows.
    /// </summary>
    public Population Population { get; init; }

    public BookSize Size { get; }

    public async Task<(LossBook Book, List<Warning> Warnings)> ReadAsync(
        CancellationToken cancellation
    )
    {
        var rows = new RowSelection(_table, _request.Missing, _request.Negative, cancellation)
        {
            OffersUnobserved = true,
        };
        var exposures = _request.Exposure is null
            ? null
            : await rows.ExposuresAsync(_request.Exposure, "exposure");
        var losses = new List<double[]>();
        foreach (var (i, peril) in _perils.Index())
        {
            losses.Add(await rows.AmountsAsync(peril, _fieldOfPeril(i)));
        }

        if (Population == Population.BothPositive)
        {
            rows.Drop(rows.RowsWhere(row => !losses.TrueForAll(column => column[row] > 0)));
        }

        var predictions = new List<Predictions>();
        foreach (
            var ((peril, columns, field), amounts) in PredictionColumns
                .ByPeril(_request.Predictions, _perils)
                .Zip(losses)
        )
        {
            predictions.Add(await columns.ReadAsync(rows, field, amounts));
            if (predictions[^1].ClaimProbabilities is { } probabilities)
            {
                rows.Refuse(
                    rows.RowsWhere(row =>
                        !double.IsNaN(amounts[row])
                        && probabilities[row] == (amounts[row] > 0 ? 0 : 1)
                    ),
                    "impossible-row",
                    $"{field}.claimProbability",
                    $"'{peril}' cannot claim where its probability is 0, or fail to where it is 1"
                );
            }
        }

        var kept = PredictionColumns.Kept(predictions, rows);
        var book = new LossBook(
            _perils,
            [.. losses.Select(column => rows.Kept(column))],
            rows.Kept(exposures),
            _request.Predictions is null ? null : kept
        );
        return (book, rows.Warnings);
    }
}
