using CopulaService.Domain;

namespace CopulaService.Infrastructure.Datasets.Totals;

/// <summary>The rows that are not data: totals, and the averages and notes beside them.</summary>
internal sealed class LeftOutRows(Finding rows)
{
    public int Count => rows.Count;

    public int? LastTotal =>
        rows.Where(row => row.Value != RowRole.Companion).Max(row => (int?)row.Key);

    public bool Contains(int row) => rows.ContainsKey(row);

    public Warning Warning(int lastRow)
    {
        var byRole = rows.Keys.Order().ToLookup(row => rows[row] == RowRole.Companion);
        var parts = new[]
        {
            (Rows: byRole[false].ToList(), What: "totals"),
            (Rows: byRole[true].ToList(), What: "averages or notes"),
        }
            .Where(part => part.Rows.Count > 0)
            .Select(part => $"Left out as {part.What}: {RowNames.Of(part.Rows, part.Rows.Count)}.");
        return new(
            "totals-row",
            Count == 1 && LastTotal == lastRow
                ? $"The last row, row {lastRow}, is left out as a total. "
                    + "With totalsRow=keep it is read as data."
                : $"{string.Join(' ', parts)} "
                    + (
                        byRole[false].Count() > 1
                            ? "Check that no subtotal is left among the rest. "
                            : ""
                    )
                    + "With totalsRow=keep every row is read as data."
        );
    }
}
