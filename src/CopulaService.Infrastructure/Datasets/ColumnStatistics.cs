using CopulaService.Domain;
using CopulaService.Domain.Registry;

namespace CopulaService.Infrastructure.Datasets;

/// <summary>Summarises a column as its cells go by.</summary>
internal sealed class ColumnStatistics(string name)
{
    private int missing;
    private int zeros;
    private int numbers;
    private int texts;
    private double min = double.PositiveInfinity;
    private double max = double.NegativeInfinity;
    private double sum;
    private double last = double.NaN;
    private string? firstText;

    /// <summary>
    /// Whether the last cell is the sum of those above it, allowing for rounding to the penny. Null if that shows nothing:
    /// the cell is no number, or it merely repeats the only other one that is not zero.
    /// </summary>
    public bool? EndsWithItsSum
    {
        get
        {
            var tolerance = Math.Clamp(0.01, 1e-9 * Math.Abs(last), 1e-4 * Math.Abs(last));
            var matches = Math.Abs(sum - last - last) <= tolerance;
            return double.IsNaN(last) || (matches && numbers - zeros <= 2) ? null : matches;
        }
    }

    public bool EndsWithTotalLabel { get; private set; }

    /// <summary>A column that is mostly numbers was probably meant to be all numbers.</summary>
    public Warning? Warning => texts > 0 && numbers >= texts
        ? new("text-among-numbers", $"The column '{name}' is read as text, as {texts} of its cells are not plain numbers: {firstText}.")
        : null;

    /// <summary>Counts the cell, and returns whether it holds a value.</summary>
    public bool Add(ReadOnlySpan<char> cell, int row)
    {
        EndsWithTotalLabel = false;
        if (Cells.TryNumber(cell, out last))
        {
            numbers++;
            zeros += last == 0 ? 1 : 0;
            (min, max, sum) = (Math.Min(min, last), Math.Max(max, last), sum + last);
            return true;
        }

        last = double.NaN;
        if (Cells.IsMissing(cell))
        {
            missing++;
            return false;
        }

        texts++;
        firstText ??= $"row {row} holds {UserText.Quote(cell)}";
        EndsWithTotalLabel = cell.Contains("total", StringComparison.OrdinalIgnoreCase)
            || cell.Equals("sum", StringComparison.OrdinalIgnoreCase);
        return true;
    }

    public DatasetColumn ToColumn() => texts > 0
        ? new(name, ColumnType.Text, missing, null, null, null, null)
        : new(name, ColumnType.Number, missing, zeros, Finite(min), Finite(max), Finite(sum / numbers));

    private static double? Finite(double value) => double.IsFinite(value) ? value : null;
}
