using CopulaService.Domain;
using CopulaService.Domain.Registry;

namespace CopulaService.Infrastructure.Datasets;

/// <summary>Summarises a column as its cells go by.</summary>
internal sealed class ColumnStatistics(string name)
{
    private int _missing;
    private int _zeros;
    private int _numbers;
    private int _texts;
    private double _min = double.PositiveInfinity;
    private double _max = double.NegativeInfinity;
    private double _sum;
    private double _last = double.NaN;
    private string? _firstText;

    /// <summary>
    /// Whether the last cell is the sum of those above it, allowing for rounding to the penny. Null if that shows nothing:
    /// the cell is no number, or it merely repeats the only other one that is not zero.
    /// </summary>
    public bool? EndsWithItsSum
    {
        get
        {
            var tolerance = Math.Clamp(0.01, 1e-9 * Math.Abs(_last), 1e-4 * Math.Abs(_last));
            var matches = Math.Abs(_sum - _last - _last) <= tolerance;
            return double.IsNaN(_last) || (matches && _numbers - _zeros <= 2) ? null : matches;
        }
    }

    public bool EndsWithTotalLabel { get; private set; }

    /// <summary>A column that is mostly numbers was probably meant to be all numbers.</summary>
    public Warning? Warning => _texts > 0 && _numbers >= _texts
        ? new("text-among-numbers", $"The column '{name}' is read as text, as {_texts} of its cells are not plain numbers: {_firstText}.")
        : null;

    /// <summary>Counts the cell, and returns whether it holds a value.</summary>
    public bool Add(ReadOnlySpan<char> cell, int row)
    {
        EndsWithTotalLabel = false;
        if (Cells.TryNumber(cell, out _last))
        {
            _numbers++;
            _zeros += _last == 0 ? 1 : 0;
            (_min, _max, _sum) = (Math.Min(_min, _last), Math.Max(_max, _last), _sum + _last);
            return true;
        }

        _last = double.NaN;
        if (Cells.IsMissing(cell))
        {
            _missing++;
            return false;
        }

        _texts++;
        _firstText ??= $"row {row} holds {UserText.Quote(cell)}";
        EndsWithTotalLabel = cell.Contains("total", StringComparison.OrdinalIgnoreCase)
            || cell.Equals("sum", StringComparison.OrdinalIgnoreCase);
        return true;
    }

    public DatasetColumn ToColumn() => _texts > 0
        ? new(name, ColumnType.Text, _missing, null, null, null, null)
        : new(name, ColumnType.Number, _missing, _zeros, Finite(_min), Finite(_max), Finite(_sum / _numbers));

    private static double? Finite(double value) => double.IsFinite(value) ? value : null;
}
