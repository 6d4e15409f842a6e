namespace CopulaService.Infrastructure.Datasets.Totals;

/// <summary>
/// Judges each row on its own evidence, against the rows that the scan has passed. This finds a
/// total that looks like any other row.
/// </summary>
/// <param name="rows">The number of rows that the scan will meet.</param>
internal sealed class RowByRowScan(
    ColumnSum[] running,
    RecentRows recent,
    Arithmetic arithmetic,
    int rows
)
{
    private const int LongestFooter = 10;

    private readonly Blocks _blocks = new(running, arithmetic);
    private readonly Dictionary<int, double> _evidence = [];
    private readonly Finding _finding = [];

    // The rows since the last total, for as long as they could be its footer.
    private readonly Finding _footer = [];
    private bool _isInFooter;
    private bool _hasCertain;
    private int _passed;
    private int _sinceTotal;

    private bool FollowsTotal => _sinceTotal == 0 && _blocks.Totalled is not null;

    public void Add(LoggedRow row, RowShape shape)
    {
        // A row without an amount cannot show that it is a total.
        if (!(row.HasAmounts && TakeTotal(row, shape)) && !TakeCompanion(row, shape))
        {
            _sinceTotal++;
            _isInFooter &= !shape.IsKeyed && _sinceTotal <= LongestFooter;
            if (_isInFooter)
            {
                _footer[row.Number] = row.HasNumbers ? RowRole.Unexplained : RowRole.Companion;
            }
        }

        _passed++;
    }

    public Finding Finish()
    {
        // One certain total makes the others more likely.
        foreach (var (row, evidence) in _evidence)
        {
            _finding[row] = Finding.RoleAt(evidence + (_hasCertain ? 2 : 0));
        }

        if (_isInFooter && _hasCertain)
        {
            foreach (var (row, role) in _footer)
            {
                _finding[row] = role;
            }
        }

        return _finding;
    }

    private bool TakeTotal(LoggedRow row, RowShape shape)
    {
        var block = _blocks.Best(row.Values, FollowsTotal, out var start);
        var evidence = Evidence(row, shape, block);
        if (
            evidence < Finding.Possible
            && !shape.IsKeyed
            && recent.BestRun(row.Values, _sinceTotal) is { } run
        )
        {
            // A run that may start anywhere gives every row of the table a chance to agree.
            var choices = shape.IsOdd ? run.Max(column => column.Terms) : shape.Peers;
            if (
                Evidence(row, shape, run) - Math.Log10(choices) - 1 is var other
                && other > evidence
            )
            {
                (block, evidence) = (run, other);
            }
        }

        if (
            block is null
            || !(
                evidence + (_hasCertain ? 2 : 0) >= Finding.Possible
                || MayContinueSubtotals(row, shape, block)
            )
        )
        {
            return false;
        }

        _evidence[row.Number] = evidence;
        _hasCertain |= evidence >= Finding.Certain;
        _blocks.Close(row.Values, block, start);
        _footer.Clear();
        (_sinceTotal, _isInFooter) = (0, true);
        return true;
    }

    private double Evidence(LoggedRow row, RowShape shape, ColumnSum[]? block)
    {
        var agreement = block is null ? default : arithmetic.WithSums(row.Values, block);
        var label = row.Label switch
        {
            TotalLabel.Leading => 4,
            TotalLabel.Plain => 2,
            _ => 0,
        };

        // Data in proportion, such as 1, 2 and 3 units, make one row the sum of two others.
        if (agreement.MostTerms < (shape.IsOdd || label > 0 || _hasCertain ? 2 : 3))
        {
            return double.NegativeInfinity;
        }

        // A block could have ended at any of its rows. But only one row is last, where totals go.
        var place =
            _passed == rows - 1 ? 1 : -Math.Log10(Math.Min(shape.Peers, 2 * agreement.MostTerms));
        return agreement.Digits + shape.Weight + place + label;
    }

    // After one subtotal, even a row that merely repeats the one before may be the next.
    private bool MayContinueSubtotals(LoggedRow row, RowShape shape, ColumnSum[] block) =>
        _hasCertain
        && !shape.IsKeyed
        && arithmetic.WithSums(row.Values, block) is { Matches: > 0, Mismatches: 0 };

    private bool TakeCompanion(LoggedRow row, RowShape shape)
    {
        if (shape.IsKeyed || !(FollowsTotal || shape.IsOdd || _passed >= rows - 3))
        {
            return false;
        }

        var isCompanion =
            FollowsTotal && _hasCertain ? GoesWithTotal(row, shape) : IsLoneAverage(row, shape);
        if (isCompanion)
        {
            _finding[row.Number] = RowRole.Companion;
            _blocks.LeaveOut(row.Values);
        }

        return isCompanion;
    }

    // After a certain total, its average needs less evidence, and a note needs only an odd shape.
    private bool GoesWithTotal(LoggedRow row, RowShape shape) =>
        row.HasNumbers
            ? arithmetic.WithMeans(row.Values, _blocks.Totalled!).Digits + shape.Weight > 3
            : shape.IsOdd;

    private bool IsLoneAverage(LoggedRow row, RowShape shape)
    {
        var digits = arithmetic.WithMeans(row.Values, _blocks.Current).Digits;
        var chances = shape.IsOdd ? Math.Log10(shape.Peers) : 0;
        return digits + shape.Weight - chances >= Finding.Certain;
    }
}
