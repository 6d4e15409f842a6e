namespace CopulaService.Infrastructure.Datasets.Totals;

/// <summary>
/// The last row is where totals go, so a label or two columns that add up are enough there, even in
/// a table too small or too round to give other evidence.
/// </summary>
internal static class LastRow
{
    /// <param name="above">The sums of all the other rows.</param>
    public static RowRole? RoleOf(LoggedRow row, RowShape shape, ColumnSum[] above)
    {
        var cells = row
            .Values.ToArray()
            .Zip(above)
            .Where(cell => !double.IsNaN(cell.First))
            .ToList();
        var matches = cells.FindAll(cell => Matches(cell.First, cell.Second));
        var allMatch = matches.Count == cells.Count;

        // A cell that merely repeats the only other number in its column shows nothing.
        var sums = matches.Count(cell => cell.Second.Terms >= 2);
        var longSums = matches.FindAll(cell => cell.Second.Terms >= Arithmetic.ManyTerms);
        if (
            (row.Label >= TotalLabel.Plain && sums > 0)
            || (row.Label == TotalLabel.Possible && longSums.Count > 0)
            || (allMatch && longSums.Count >= 2)
        )
        {
            return RowRole.Total;
        }

        // A really large loss may be close to a sum, or equal one column's sum among several.
        var isExact = longSums.Exists(cell => Math.Abs(cell.First - cell.Second.Sum) < 0.005);
        var misses = cells.Count - matches.Count;
        var hasLongSum =
            longSums.Count > 0
            && (isExact ? misses <= 1 || shape.IsOdd : !shape.IsKeyed && misses == 0);
        return
            hasLongSum || (sums >= 2 && allMatch) || (row.Label == TotalLabel.Possible && sums > 0)
            ? RowRole.PossibleTotal
            : null;
    }

    /// <summary>
    /// Allows for rounding to the penny, or for a long sum of amounts that were rounded for
    /// display.
    /// </summary>
    private static bool Matches(double value, ColumnSum above)
    {
        var size = Math.Abs(value);
        var tolerance =
            above.Terms >= Arithmetic.ManyTerms ? 1e-3 * size : Math.Min(0.01, 1e-4 * size);
        return value == 0 ? above.Terms == 0 : Math.Abs(above.Sum - value) <= tolerance;
    }
}
