namespace CopulaService.Infrastructure.Datasets.Totals;

/// <summary>
/// Supposes that the table is a chain of groups, each closed by the first row that sums it, and
/// pools their evidence. This finds short or round subtotals that look like any other row.
/// </summary>
internal sealed class ChainScan(ColumnSum[] running, Arithmetic arithmetic)
{
    // A longer group has evidence enough of its own.
    private const int LongestGroup = 1000;

    private readonly Blocks _blocks = new(running, arithmetic);
    private readonly List<int> _totals = [];
    private double _evidence;
    private double _strongest;
    private int _groupRows;

    public void Add(LoggedRow row, RowShape shape)
    {
        if (++_groupRows > LongestGroup || shape.IsKeyed || !row.HasAmounts)
        {
            return;
        }

        // A sum of less than a digit is no link: in a column of row numbers, 1 + 2 is 3.
        if (
            _blocks.Best(row.Values, followsTotal: _groupRows == 1, out var start) is { } block
            && arithmetic.WithSums(row.Values, block) is { Matches: > 0, Mismatches: 0 } agreement
            && (agreement.MostTerms == 1 || agreement.Digits >= 1)
        )
        {
            // The group could have ended at any of its rows.
            var evidence = agreement.Digits - Math.Log10(2 * agreement.MostTerms);
            (_evidence, _strongest) = (_evidence + evidence, Math.Max(_strongest, evidence));
            _totals.Add(row.Number);
            _blocks.Close(row.Values, block, start);
            _groupRows = 0;
        }
    }

    /// <summary>
    /// One wrong link breaks a chain, so only one that reaches the end is certain.
    /// </summary>
    public Finding Finish()
    {
        var finding = new Finding();

        // One true total must not vouch for chance links beside it.
        if (_evidence >= Finding.Possible + 1 && _evidence - _strongest >= 2)
        {
            var role = _groupRows == 0 ? Finding.RoleAt(_evidence - 1) : RowRole.PossibleTotal;
            _totals.ForEach(row => finding[row] = role);
        }

        return finding;
    }
}
