using System.Globalization;

namespace CopulaService.Infrastructure.Datasets.Formats;

/// <summary>
/// A cell of a format that tells numbers from text. The default is an empty cell.
/// </summary>
internal readonly record struct TypedCell(string? Text, bool IsNumber = false)
{
    /// <summary>A workbook's cell.</summary>
    public static TypedCell Of(object? value) => new(Spell(value), value is double);

    /// <summary>
    /// A value as text that loses nothing. Dates are ISO 8601, so that no date passes for an
    /// amount.
    /// </summary>
    public static string Spell<T>(T value) =>
        value switch
        {
            double number when double.IsInteger(number) && Math.Abs(number) < 1e18 => (
                (long)number
            ).ToString(CultureInfo.InvariantCulture),
            DateTime { TimeOfDay.Ticks: 0 } day => day.ToString(
                "yyyy-MM-dd",
                CultureInfo.InvariantCulture
            ),
            DateTime time => time.ToString(
                "yyyy-MM-ddTHH:mm:ss.FFFFFFF",
                CultureInfo.InvariantCulture
            ),
            bool flag => flag ? "true" : "false",
            IFormattable other => other.ToString(null, CultureInfo.InvariantCulture),
            _ => value?.ToString() ?? "",
        };
}

/// <summary>
/// The rows of a format that another library decodes. Whatever that library throws means that the
/// file is damaged.
/// </summary>
internal sealed class TypedRowReader(IEnumerable<TypedCell[]> rows, int firstRow, string format)
    : IRowReader
{
    private readonly IEnumerator<TypedCell[]> _rows = rows.GetEnumerator();

    public int RowNumber { get; private set; } = firstRow - 1;

    public int CellCount => _rows.Current.Length;

    public ReadOnlySpan<char> this[int cell] => Cells.Trimmed(_rows.Current[cell].Text, RowNumber);

    public bool IsTyped(int cell) => _rows.Current[cell].IsNumber;

    public bool MoveNext()
    {
        RowNumber++;
        return Damage.Guard(format, _rows.MoveNext);
    }

    public void Dispose() => _rows.Dispose();
}
