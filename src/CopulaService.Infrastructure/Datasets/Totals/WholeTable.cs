namespace CopulaService.Infrastructure.Datasets.Totals;

/// <summary>
/// Finds totals that are not beside the rows that they sum, as after sorting a sheet, or in a
/// summary at its foot. They make up a half of each column, or a third if there are two levels.
/// </summary>
internal static class WholeTable
{
    /// <summary>The evidence that these values sum all the other rows, in powers of ten.</summary>
    /// <param name="own">The sums of the rows that the values come from.</param>
    /// <param name="copies">How many times the other rows hold each amount.</param>
    public static double Evidence(
        ColumnSum[] own,
        ColumnSum[] whole,
        int copies,
        Arithmetic arithmetic
    )
    {
        var values = Array.ConvertAll(own, column => column.Count > 0 ? column.Sum : double.NaN);
        var others = Array.ConvertAll(ColumnSum.Between(own, whole), column =>
            column with
            {
                Sum = column.Sum / copies,
                Squares = column.Squares / (copies * copies),
            }
        );
        var agreement = arithmetic.WithSums(values, others);

        // Many rows together can easily be as large as the rest.
        var rows = own.Max(column => column.Terms);
        return agreement.MostTerms >= Arithmetic.ManyTerms
            ? agreement.Digits - agreement.Matches * Math.Log10(rows)
            : double.NegativeInfinity;
    }

    /// <summary>A quick test that rules out nearly every row.</summary>
    public static bool HasLargeShare(ReadOnlySpan<double> values, ColumnSum[] whole)
    {
        for (var column = 0; column < values.Length; column++)
        {
            if (
                4 * Math.Abs(values[column]) > Math.Abs(whole[column].Sum)
                && whole[column].Terms > Arithmetic.ManyTerms
                && Math.Abs(values[column]) < Math.Abs(whole[column].Sum)
            )
            {
                return true;
            }
        }

        return false;
    }
}
