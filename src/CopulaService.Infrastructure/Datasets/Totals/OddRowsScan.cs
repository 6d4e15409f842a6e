namespace CopulaService.Infrastructure.Datasets.Totals;

/// <summary>
/// Supposes that every row with one oddity, such as having no key, is a total, and pools their
/// evidence. This finds subtotals that are too short or too round to be sure of one by one.
/// </summary>
internal sealed class OddRowsScan(ColumnSum[] running, RecentRows recent, Arithmetic arithmetic)
{
    private const int FailuresAllowed = 10;

    private readonly Blocks _blocks = new(running, arithmetic);
    private readonly Finding _finding = [];
    private double _evidence = 2;
    private int _failures;
    private int _lastPlace = -1;

    /// <summary>The sums of the odd rows themselves.</summary>
    public ColumnSum[] Sums { get; } = new ColumnSum[running.Length];

    private bool IsRefuted => _failures > FailuresAllowed + _finding.Count / 10;

    /// <param name="place">The number of rows that the scan has passed.</param>
    public void Add(LoggedRow row, int place)
    {
        ColumnSum.Add(Sums, row.Values);
        if (!IsRefuted)
        {
            _finding[row.Number] = RoleOf(row, rowsBetween: place - _lastPlace - 1);
            _lastPlace = place;
        }
    }

    public Finding Finish()
    {
        if (IsRefuted || _evidence < Finding.Possible)
        {
            return [];
        }

        foreach (var (row, role) in _finding.ToList())
        {
            _finding[row] = role == RowRole.Total ? Finding.RoleAt(_evidence) : role;
        }

        return _finding;
    }

    private RowRole RoleOf(LoggedRow row, int rowsBetween)
    {
        if (!row.HasNumbers)
        {
            return RowRole.Companion;
        }

        var block = _blocks.Best(row.Values, followsTotal: rowsBetween == 0, out var start)
            ?? _blocks.Current;
        var agreement = arithmetic.WithSums(row.Values, block);
        var means = arithmetic.WithMeans(
            row.Values,
            rowsBetween == 0 ? _blocks.Totalled ?? block : block
        );
        if (agreement.Matches == 0 && means is { Matches: > 0, IsConsistent: true })
        {
            _blocks.LeaveOut(row.Values);
            return RowRole.Companion;
        }

        if (!agreement.IsConsistent && recent.BestRun(row.Values, rowsBetween) is { } run)
        {
            (block, agreement) = (run, arithmetic.WithSums(row.Values, run));
            _evidence -= 1 + Math.Log10(agreement.MostTerms);
        }

        _blocks.Close(row.Values, block, start);
        _evidence += agreement.IsConsistent ? agreement.Digits : -2;
        _failures += agreement.IsConsistent ? 0 : 1;
        return agreement.IsConsistent ? RowRole.Total : RowRole.Unexplained;
    }
}
