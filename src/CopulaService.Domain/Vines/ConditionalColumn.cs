using CopulaService.Domain.Copulas;
using CopulaService.Domain.Copulas.Fitting;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Vines;

/// <summary>
/// One peril's conditional rank, F(peril | given perils), for the rows in which it is known. A row
/// is left out when that rank depends on where a given peril lies inside a wide interval, such as
/// the interval of a zero loss.
/// </summary>
/// <param name="Rows">The rows that the column holds, ascending; null for all of them.</param>
internal sealed record ConditionalColumn(IntervalColumn Values, int[]? Rows = null)
{
    /// <summary>The rows that both columns hold; null for all of them.</summary>
    public int[]? RowsSharedWith(ConditionalColumn other) =>
        Rows is null || other.Rows is null
            ? Rows ?? other.Rows
            : [.. Rows.Where(row => Array.BinarySearch(other.Rows, row) >= 0)];

    /// <summary>The values at these rows, all of which the column must hold.</summary>
    public IntervalColumn At(int[]? rows) =>
        rows is null || rows.Length == Values.Codes.OfRow.Length
            ? Values
            : Values.Subset(
                Rows is null ? rows : Array.ConvertAll(rows, row => Array.BinarySearch(Rows, row))
            );

    /// <summary>
    /// The conditional rank of one peril of a pair given the other, by the h-function of the pair's
    /// copula.
    /// </summary>
    /// <param name="rows">The rows that the sample holds; null for all of them.</param>
    public static ConditionalColumn Of(
        PairSample sample,
        int[]? rows,
        RotatedKernel kernel,
        bool isFirst,
        Work work
    )
    {
        var (values, isFixed) = isFirst
            ? sample.FirstGivenSecond(kernel, work)
            : sample.SecondGivenFirst(kernel, work);
        if (!isFixed.Contains(false))
        {
            return new(values, rows);
        }

        var cells = values.Codes.OfRow;
        int[] kept = [.. Enumerable.Range(0, cells.Length).Where(i => isFixed[cells[i]])];
        return new(values.Subset(kept), rows is null ? kept : Array.ConvertAll(kept, i => rows[i]));
    }
}
