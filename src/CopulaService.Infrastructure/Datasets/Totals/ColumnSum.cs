namespace CopulaService.Infrastructure.Datasets.Totals;

/// <summary>A column's numbers over some rows.</summary>
/// <param name="Terms">The numbers that are not zero.</param>
/// <param name="Count">All the numbers.</param>
internal readonly record struct ColumnSum(double Sum, double Squares, int Terms, int Count)
{
    public double Mean => Sum / Count;

    public double Deviation => Math.Sqrt(Math.Max(0, Squares / Count - Mean * Mean));

    /// <summary>
    /// The number of equal terms with this sum and these squares. It is near 1 if one term
    /// dominates, or if the terms cancel.
    /// </summary>
    public double EffectiveTerms =>
        Sum * Sum / Squares is var terms and > 1 ? Math.Min(terms, Terms) : 1;

    public static ColumnSum operator -(ColumnSum end, ColumnSum start) =>
        new(
            end.Sum - start.Sum,
            end.Squares - start.Squares,
            end.Terms - start.Terms,
            end.Count - start.Count
        );

    public static void Add(Span<ColumnSum> sums, ReadOnlySpan<double> values)
    {
        for (var column = 0; column < values.Length; column++)
        {
            if (values[column] is var value && !double.IsNaN(value))
            {
                ref var sum = ref sums[column];
                sum = new(
                    sum.Sum + value,
                    sum.Squares + value * value,
                    sum.Terms + (value == 0 ? 0 : 1),
                    sum.Count + 1
                );
            }
        }
    }

    public static ColumnSum[] Between(ColumnSum[] start, ColumnSum[] end) =>
        [.. end.Zip(start, (last, first) => last - first)];
}
