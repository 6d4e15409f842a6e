namespace CopulaService.Domain.Statistics;

internal static class ColumnRows
{
    /// <summary>A column's values in these rows, in this order.</summary>
    public static T[] At<T>(this T[] column, int[] rows)
    {
        var values = GC.AllocateUninitializedArray<T>(rows.Length);
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = column[rows[i]];
        }

        return values;
    }
}
