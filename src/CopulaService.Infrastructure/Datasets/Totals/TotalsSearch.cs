using CopulaService.Domain;

namespace CopulaService.Infrastructure.Datasets.Totals;

/// <summary>
/// Tells totals from data by their arithmetic. Fitted as a loss, a total would be the largest in
/// the book.
/// </summary>
/// <remarks>
/// A round scans the table downwards, for totals under their rows, and upwards, for totals above
/// them. Each scan offers several readings, and the one that explains most rows wins. Its totals
/// are left out, and another round looks for more. Evidence is counted in powers of ten, as
/// <see cref="Agreement"/> explains.
/// </remarks>
internal sealed class TotalsSearch(RowLog log, CancellationToken cancellation)
{
    private const int MostRounds = 8;

    private readonly RowShapes _shapes = new(log);
    private readonly Arithmetic _arithmetic = new(log.RepeatRates);
    private readonly Finding _leftOut = [];
    private readonly Finding _doubts = [];

    // Rows that equal half of all the others, which must therefore hold further totals.
    private readonly HashSet<int> _needPeers = [];
    private (int Number, RowRole? Role) _last;

    /// <param name="dropsDoubts">
    /// The user says that there are totals. Rows in doubt are then left out and not refused.
    /// </param>
    public static LeftOutRows Run(RowLog log, bool dropsDoubts, CancellationToken cancellation)
    {
        var search = new TotalsSearch(log, cancellation);
        var rounds = 1;
        while (search.FindsMore() && rounds < MostRounds)
        {
            rounds++;
        }

        return new(search.Conclude(dropsDoubts));
    }

    private bool FindsMore()
    {
        var readings = new List<Finding>();
        var whole = Scan(readings, whole: null);
        Scan(readings, whole);
        var best = readings
            .OrderByDescending(reading => reading.CountOf(RowRole.Total))
            .ThenByDescending(reading => reading.CountOf(RowRole.Total) == 0 && reading.Count > 0)
            .ThenBy(reading =>
                reading.CountOf(RowRole.PossibleTotal) + reading.CountOf(RowRole.Unexplained)
            )
            .ThenByDescending(reading => reading.Count)
            .First();
        var (before, isDoubted) = (
            _leftOut.Count,
            best.ContainsValue(RowRole.PossibleTotal) && !best.ContainsValue(RowRole.Total)
        );
        foreach (var (row, role) in best)
        {
            var isCertain = role == RowRole.Total || (role == RowRole.Companion && !isDoubted);
            (isCertain ? _leftOut : _doubts)[row] = role;
        }

        return _leftOut.Count > before;
    }

    /// <summary>
    /// Adds one scan's readings, and returns the sums of the whole table. It goes upwards if it is
    /// given those sums.
    /// </summary>
    private ColumnSum[] Scan(List<Finding> readings, ColumnSum[]? whole)
    {
        var (running, recent) = (
            new ColumnSum[log.Columns],
            new RecentRows(log.Columns, _arithmetic)
        );
        var (rows, place) = (log.Rows - _leftOut.Count, 0);
        var rowByRow = new RowByRowScan(running, recent, _arithmetic, rows);
        var chain = new ChainScan(running, _arithmetic);
        var oddRows = new Dictionary<int, OddRowsScan>();
        var scattered = new Finding();
        foreach (var row in Remaining(backwards: whole is not null))
        {
            var shape = _shapes.Of(row);
            rowByRow.Add(row, shape);
            chain.Add(row, shape);
            if (shape.IsOdd)
            {
                if (!oddRows.TryGetValue(shape.Oddity, out var scan))
                {
                    oddRows[shape.Oddity] = scan = new(running, recent, _arithmetic);
                }

                scan.Add(row, place);
            }

            if (whole is null)
            {
                NoteOnWayDown(row, shape, running, isLast: place == rows - 1);
            }
            else if (row.HasAmounts && WholeTable.HasLargeShare(row.Values, whole))
            {
                CompareWithWhole(row, shape, whole, scattered);
            }

            ColumnSum.Add(running, row.Values);
            recent.Add(row.Values);
            place++;
        }

        readings.AddRange([
            rowByRow.Finish(),
            chain.Finish(),
            .. oddRows.Values.Select(scan => scan.Finish()),
        ]);
        readings.AddRange(
            whole is null
                ? []
                : [scattered, .. oddRows.Select(odd => Summary(odd.Key, odd.Value.Sums, whole))]
        );
        return running;
    }

    private void NoteOnWayDown(LoggedRow row, RowShape shape, ColumnSum[] above, bool isLast)
    {
        if (row.Label == TotalLabel.Leading)
        {
            _doubts.TryAdd(row.Number, RowRole.Unexplained);
        }

        if (isLast)
        {
            _last = (row.Number, LastRow.RoleOf(row, shape, above));
        }
    }

    private void CompareWithWhole(LoggedRow row, RowShape shape, ColumnSum[] whole, Finding found)
    {
        var own = new ColumnSum[log.Columns];
        ColumnSum.Add(own, row.Values);
        foreach (var copies in (int[])[1, 2])
        {
            // A row that is half of the rest is much more common in data than one that is all of
            // it.
            var evidence =
                WholeTable.Evidence(own, whole, copies, _arithmetic)
                + shape.Weight
                - Math.Log10(Math.Min(shape.Peers, whole.Max(column => column.Terms)))
                + (copies == 1 ? 1 : -1);
            if (evidence >= Finding.Possible)
            {
                found[row.Number] = Finding.RoleAt(evidence);
                _needPeers.UnionWith(copies > 1 ? [row.Number] : []);
            }
        }
    }

    /// <summary>The rows with an oddity, if together they sum all the others.</summary>
    private Finding Summary(int oddity, ColumnSum[] sums, ColumnSum[] whole)
    {
        var evidence = WholeTable.Evidence(sums, whole, 1, _arithmetic);
        var found = new Finding();
        if (evidence >= Finding.Possible + 1)
        {
            foreach (
                var row in Remaining(backwards: false)
                    .Where(row => _shapes.Of(row).Oddity == oddity)
            )
            {
                found[row.Number] = row.HasNumbers
                    ? Finding.RoleAt(evidence - 1)
                    : RowRole.Companion;
            }
        }

        return found;
    }

    private IEnumerable<LoggedRow> Remaining(bool backwards) =>
        _leftOut.Count == 0
            ? log.Read(backwards, cancellation)
            : log.Read(backwards, cancellation).Where(row => !_leftOut.ContainsKey(row.Number));

    private Finding Conclude(bool dropsDoubts)
    {
        if (_leftOut.Count == 0 && _last.Role is { } role)
        {
            (role == RowRole.Total ? _leftOut : _doubts)[_last.Number] = role;
        }
        else if (
            _leftOut.CountOf(RowRole.Total) == 1
            && _needPeers.FirstOrDefault(_leftOut.ContainsKey) is > 0 and var lone
        )
        {
            _leftOut.Remove(lone);
            _doubts[lone] = RowRole.PossibleTotal;
        }

        var doubts = _doubts
            .Where(row => !_leftOut.ContainsKey(row.Key))
            .OrderBy(row => row.Key)
            .ToList();
        if (
            !dropsDoubts
            && doubts.FindAll(row => row.Value != RowRole.Companion) is [var first, ..] open
        )
        {
            throw Refusal(first.Key, first.Value, open.Count - 1);
        }

        if (dropsDoubts)
        {
            doubts.ForEach(row => _leftOut[row.Key] = row.Value);
            if (_leftOut.Count == 0 || _last.Role is not null)
            {
                _leftOut[_last.Number] = RowRole.Total;
            }
        }

        return _leftOut;
    }

    private static ProblemException Refusal(int row, RowRole role, int more) =>
        ProblemException.Impossible(
            "totals-row",
            "totalsRow",
            $"The file's row {row} "
                + (
                    role == RowRole.PossibleTotal
                        ? "adds up like a total of other rows"
                        : "looks like a total or a summary, though it is not plainly the sum of "
                            + "other rows"
                )
                + (more > 0 ? $", and {more} more rows are in doubt. " : ". ")
                + "Upload with totalsRow=drop to leave out such rows, or totalsRow=keep if every "
                + "row is data."
        );
}
