using CopulaService.Api.Platform.Operations;
using CopulaService.Domain;
using CopulaService.Domain.Distributions.Fitting;
using CopulaService.Domain.Fitting;
using CopulaService.Domain.Fitting.Shocks;
using CopulaService.Domain.Pricing;
using CopulaService.Infrastructure.Datasets;
using CopulaService.Infrastructure.Datasets.Claims;
using PerilNames = CopulaService.Domain.Vines.PerilNames;

namespace CopulaService.Api.Kinds.Vines;

/// <summary>Which rows and columns of a dataset a fit or a score reads.</summary>
internal interface ILossRequest
{
    string DatasetId { get; }

    string? Exposure { get; }

    IReadOnlyDictionary<string, PredictionColumns>? Predictions { get; }

    CellRule Missing { get; }

    CellRule Negative { get; }

    IReadOnlyDictionary<string, RecordedColumns>? Recorded { get; }

    IReadOnlyList<string>? Keys { get; }

    ClaimSource? Claims { get; }

    IReadOnlyDictionary<string, IReadOnlyList<string>>? Severities { get; }

    string? Year => null;

    string? Region => null;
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
    private readonly ListingColumns? _listing;
    private readonly YearColumns? _years;
    private readonly Dictionary<string, SeverityChoice> _severities;

    /// <param name="listing">The dataset that the request's claims name, if any.</param>
    /// <param name="fieldOfPeril">
    /// Given a peril's index, returns the request field that an error in its column should name.
    /// </param>
    public LossColumns(
        StoredTable table,
        StoredTable? listing,
        ILossRequest request,
        IReadOnlyList<string> perils,
        Func<int, string> fieldOfPeril
    )
    {
        (_table, _request, _perils, _fieldOfPeril) = (table, request, perils, fieldOfPeril);
        var exposure = request.Exposure is null ? null : table.Column(request.Exposure, "exposure");
        var losses = perils.Select((peril, i) => table.Column(peril, fieldOfPeril(i))).ToList();
        RequirePerils(request.Recorded?.Keys, "recorded");
        RequirePerils(request.Severities?.Keys, "severities");
        foreach (
            var (peril, columns, field) in PredictionColumns.ByPeril(request.Predictions, perils)
        )
        {
            RecordedOf(peril).Check(table, listing is not null, $"recorded.{peril}");
            columns.RequireForm(RecordedOf(peril).Count is not null, field);
            columns.FindIn(table, field);
        }

        _severities = (
            request.Severities ?? new Dictionary<string, IReadOnlyList<string>>()
        ).ToDictionary(
            peril => peril.Key,
            peril => new SeverityChoice(peril.Value, $"severities.{peril.Key}")
        );
        _listing =
            listing is not null ? new(table, listing, request, perils)
            : request.Keys is null ? null
            : throw ProblemException.Missing("claims");
        _years = YearColumns.Of(table, request);
        Size = SizeOf(losses, exposure) with { ListedClaims = listing?.Rows ?? 0 };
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
        var keptYears = _years is null ? null : await _years.ReadAsync(rows);
        var losses = new List<double[]>();
        var readers = new Dictionary<string, RecordingReader>();
        foreach (var (i, peril) in _perils.Index())
        {
            var recorded = RecordedOf(peril);
            var covered = recorded.Covered is null
                ? null
                : await rows.FlagsAsync(recorded.Covered, $"recorded.{peril}.covered");
            losses.Add(await rows.AmountsAsync(peril, _fieldOfPeril(i), covered));
            if (recorded.GivesRowsTheirOwnLaw())
            {
                readers[peril] = new(rows, peril, recorded);
                await readers[peril].ReadAsync(losses[^1], covered);
            }
        }

        if (Population == Population.BothPositive)
        {
            rows.Drop(rows.RowsWhere(row => !losses.TrueForAll(column => column[row] > 0)));
        }

        var predictions = await PredictionsAsync(rows, losses);
        var listed = _listing is null ? null : await _listing.ReadAsync(rows, cancellation);
        var recordings = _perils
            .Zip(losses)
            .Where(peril => readers.ContainsKey(peril.First))
            .ToDictionary(
                peril => peril.First,
                peril =>
                    readers[peril.First]
                        .Finish(peril.Second, listed?.GetValueOrDefault(peril.First))
            );
        var book = new LossBook(
            _perils,
            [.. losses.Select(column => rows.Kept(column))],
            rows.Kept(exposures),
            _request.Predictions is null ? null : PredictionColumns.Kept(predictions, rows)
        )
        {
            Recordings = recordings,
            Severities = _severities,
            Years = keptYears?.Invoke(),
        };
        return (book, rows.Warnings);
    }

    /// <summary>The book as a vine sees it, with any indices of its years divided out.</summary>
    public async Task<(LossBook Book, List<Warning> Warnings)> ReadNetOfYearsAsync(RunContext run)
    {
        var (book, warnings) = await ReadAsync(run.Cancellation);
        if (book.Years is null)
        {
            return (book, warnings);
        }

        var (net, ofYears) = await run.ComputeAsync(work =>
            YearIndices.DivideOut(new(book), work.Unreported)
        );
        return (net, [.. warnings, .. ofYears]);
    }

    private RecordedColumns RecordedOf(string peril) =>
        _request.Recorded?.GetValueOrDefault(peril) ?? new();

    private void RequirePerils(IEnumerable<string>? named, string field)
    {
        if (named?.FirstOrDefault(peril => !_perils.Contains(peril)) is { } unknown)
        {
            throw PerilNames.Unknown(unknown, _perils, $"{field}.{unknown}");
        }
    }

    private BookSize SizeOf(List<DatasetColumn> losses, DatasetColumn? exposure)
    {
        var perils = losses
            .Zip(_perils.Select(RecordedOf), (loss, recorded) => (loss, recorded))
            .ToList();

        // An empty cell of a row that had no cover drops nothing.
        var dropped = perils.Max(peril =>
            _request.Missing == CellRule.Drop && peril.recorded.Covered is null
                ? peril.loss.Missing
                : 0
        );
        RecordedPerilSize[] recorded =
        [
            .. from peril in perils
            where peril.recorded.GivesRowsTheirOwnLaw()
            let counts = peril.recorded.Count is { } count ? _table.Column(count, "recorded") : null
            select new RecordedPerilSize(
                _table.NonZeroCells(peril.loss),
                Math.Max(counts?.Max ?? 0, 0),
                peril.recorded.Deductible is not null
            ),
        ];
        return new(
            _table.Rows - Math.Max(dropped, exposure?.Zeros ?? 0),
            _perils.Count,
            losses.Average(_table.NonZeroCells),
            perils.Exists(peril =>
                peril.loss.Zeros > 0
                || peril.recorded != new RecordedColumns()
                || peril.loss.Missing > 0 && _request.Missing != CellRule.Drop
            ),
            _request.Predictions is not null || _years is not null || recorded.Length > 0
        )
        {
            Recorded = recorded,
        };
    }

    private async Task<List<Predictions>> PredictionsAsync(RowSelection rows, List<double[]> losses)
    {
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
                // Under a deductible, even a certain loss may go unpaid.
                var mustShow = RecordedOf(peril).Deductible is null;
                rows.Refuse(
                    rows.RowsWhere(row =>
                        amounts[row] > 0
                            ? probabilities[row] == 0
                            : amounts[row] == 0 && mustShow && probabilities[row] == 1
                    ),
                    "impossible-row",
                    $"{field}.claimProbability",
                    $"'{peril}' cannot claim where its probability is 0, or fail to where it is 1"
                );
            }

            if (predictions[^1].ClaimFrequencies is { } frequencies)
            {
                rows.Refuse(
                    rows.RowsWhere(row => amounts[row] > 0 && frequencies[row] == 0),
                    "impossible-row",
                    $"{field}.claimFrequency",
                    $"'{peril}' cannot claim where its frequency is 0"
                );
            }
        }

        return predictions;
    }
}
