using CopulaService.Domain;
using CopulaService.Domain.Simulations;
using CopulaService.Infrastructure.Datasets;

namespace CopulaService.Api.Features.Simulations;

/// <summary>Reads the rows of a period loss table, and refuses those that make no sense.</summary>
internal sealed class PeriodLossReader(PeriodLossSource source, CancellationToken cancellation)
{
    private const string Field = "datasetId";

    // No month, day, hour or minute is as large, so the parts of a date can be its digits.
    private const int DateRadix = 64;

    private readonly RowSelection _rows = new(source.Table, null, null, cancellation);
    private readonly OrdColumns _columns = source.Columns;

    public async Task<PeriodLossTable> ReadAsync()
    {
        var years = Array.ConvertAll(
            await WholeNumbersAsync(_columns.Period, new(1, source.Spec.Periods)),
            period => (int)period - 1
        );

        // A row of any sample or summary tells its period's weight.
        var weights = source.IsWeighted ? await WeightsAsync(years) : null;
        if (_columns.Summary is { } summary)
        {
            await ChooseAsync(summary, years, found =>
            {
                var chosen = source.Choice.Summary(found);
                return id => id == chosen ? 0 : -1;
            });
        }

        if (_columns.Sample is { } sample)
        {
            await ChooseAsync(sample, years, source.Choice.Runs);
        }

        _rows.Drop(_rows.RowsWhere(row => years[row] < 0));
        var losses = await _rows.BoundedAsync(_columns.Loss.Name, Field, Bounds.Amounts);

        // ORD leaves out events with no loss, so a table that lists them must count the same.
        _rows.RowsWhere(row => losses[row] == 0).ForEach(row => years[row] = -1);
        return new(await EventsAsync(years, losses), source.Samples, weights, source.Choice.Basis);
    }

    private async Task<double[]> WholeNumbersAsync(DatasetColumn column, Bounds bounds)
    {
        var values = await _rows.BoundedAsync(column.Name, Field, bounds);
        _rows.Refuse(
            _rows.RowsWhere(row => !double.IsInteger(values[row])),
            "out-of-range",
            Field,
            $"The column '{column.Name}' must hold whole numbers"
        );
        return values;
    }

    private async Task<PeriodWeights> WeightsAsync(int[] periods)
    {
        var weights = await _rows.BoundedAsync(_columns.Weight!.Name, Field, Bounds.Unit);
        var listed = new double[source.Spec.Periods];
        Array.Fill(listed, double.NaN);
        for (var row = 0; row < weights.Length; row++)
        {
            var period = periods[row];
            if (!double.IsNaN(listed[period]) && listed[period] != weights[row])
            {
                _rows.Refuse(
                    [Array.IndexOf(periods, period), row],
                    "invalid-weights",
                    Field,
                    $"Period {period + 1} has two weights, {listed[period]} and {weights[row]}"
                );
            }

            listed[period] = weights[row];
        }

        return new(listed, Field);
    }

    /// <summary>Moves each row to its run through the periods, or marks it as not used.</summary>
    /// <param name="choose">Given the column's ids, maps each to its run, or to −1.</param>
    private async Task ChooseAsync(
        DatasetColumn column,
        int[] years,
        Func<HashSet<double>, Func<double, int>> choose
    )
    {
        var isConstant =
            column is { Type: ColumnType.Number, Missing: 0 } && column.Min == column.Max;
        var ids = isConstant ? null : await WholeNumbersAsync(column, Bounds.Finite);

        // A set that is built from a whole array would take room for every row.
        HashSet<double> found = [];
        found.UnionWith(ids ?? [column.Min!.Value]);
        var runOf = choose(found);
        for (var row = 0; row < years.Length; row++)
        {
            var run = runOf(ids?[row] ?? column.Min!.Value);
            years[row] = run < 0 || years[row] < 0 ? -1 : years[row] + run * source.Spec.Periods;
        }
    }

    private async Task<PeriodEvents> EventsAsync(int[] years, double[] losses)
    {
        var rule = source.Spec.RepeatedEvents;
        if (_columns.Event is null && rule == RepeatedEvents.Sum)
        {
            throw ProblemException.Impossible(
                "unknown-column",
                "repeatedEvents",
                "The table has no EventId, so nothing says which rows are one event."
            );
        }

        if (_columns.Event is null || rule == RepeatedEvents.Separate)
        {
            return Group(row => (row, 0));
        }

        var ids = await EventIdsAsync(_columns.Event);
        var events = Group(row => (ids[row], 0));

        // An event may strike twice in a period. Dates are read only if there is such a doubt.
        if (events.FirstRepeat is not null && _columns.Dates.Count > 0)
        {
            var dates = await DatesAsync();
            events = Group(row => (ids[row], dates[row]));
        }

        return events.FirstRepeat is var (first, second) && rule is null
            ? throw ProblemException.Impossible(
                "repeated-event",
                "repeatedEvents",
                "One event is listed twice in a period, and no date tells the two apart "
                    + $"({source.Table.NameRows([.. new[] { first, second }.Order()])}). "
                    + "Set repeatedEvents to \"sum\" if such rows are parts of one loss, "
                    + "or to \"separate\" if each is an occurrence."
            )
            : events;

        PeriodEvents Group(Func<int, (double, double)> identify) =>
            new(source.Years, years, losses, identify, cancellation);
    }

    // Ids that are text, or too long for a double to tell apart, are numbered as they are met.
    private async Task<double[]> EventIdsAsync(DatasetColumn column)
    {
        if (column is { Type: ColumnType.Number, Min: > -1e15, Max: < 1e15 })
        {
            return await _rows.BoundedAsync(column.Name, Field, Bounds.Finite);
        }

        var names = await source.Table.TextAsync(column.Name, Field, cancellation);
        _rows.Refuse(
            _rows.RowsWhere(row => names[row] is null),
            "missing-values",
            Field,
            $"The column '{column.Name}' must name an event"
        );
        Dictionary<string, double> ids = [];
        return Array.ConvertAll(names, name =>
            ids.TryAdd(name ?? "", ids.Count) ? ids.Count - 1 : ids[name ?? ""]
        );
    }

    private async Task<double[]> DatesAsync()
    {
        var dates = new double[source.Table.Rows];
        foreach (var column in _columns.Dates)
        {
            var parts = await source.Table.NumbersAsync(column.Name, Field, cancellation);
            for (var row = 0; row < dates.Length; row++)
            {
                dates[row] = DateRadix * dates[row] + (double.IsNaN(parts[row]) ? 0 : parts[row]);
            }
        }

        return dates;
    }
}
