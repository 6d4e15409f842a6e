using CopulaService.Domain;
using CopulaService.Domain.Registry;

namespace CopulaService.Infrastructure.Datasets.Reading;

/// <summary>A cell that a message quotes.</summary>
internal sealed record Sighting(int Row, string Quoted)
{
    public static Sighting Of(ReadOnlySpan<char> cell, int row) => new(row, UserText.Quote(cell));

    public override string ToString() => $"{Quoted} in row {Row}";
}

/// <summary>
/// Summarises a column as its cells go by, under both decimal marks, since its last cell may be
/// what decides.
/// </summary>
internal sealed class ColumnStatistics(string name)
{
    private readonly Tally _withPoint = new();
    private readonly Tally _withComma = new();
    private int _cells;
    private int _missing;
    private int _texts;
    private int _lastRow;
    private Sighting? _firstTotal;

    // The last cell joins the tallies only when another follows or the column ends, as it may prove
    // to be a total.
    private NumberText _last = NumberText.None;
    private bool _lastIsMissing;

    public string Name => name;

    public NumberEvidence Evidence { get; } = new();

    public TotalLabel LastLabel { get; private set; }

    /// <summary>The first cell above the last row that is plainly labelled as a total.</summary>
    public Sighting? InnerTotal => _firstTotal?.Row < _lastRow ? _firstTotal : null;

    public bool IsMostlyNumbers => 2 * _texts <= _cells - _missing;

    /// <summary>Counts the cell, and returns whether it holds a value.</summary>
    public bool Add(ReadOnlySpan<char> cell, int row, bool isTyped = false)
    {
        CountLast();
        (_last, _lastRow, _lastIsMissing, LastLabel) = (
            NumberText.Parse(cell),
            row,
            false,
            TotalLabel.None
        );
        _cells++;
        if (_last.WithPoint == _last.WithComma && _last.Currency == '\0')
        {
            return true;
        }

        if (_last.IsNumber)
        {
            Evidence.Add(_last, cell, row, isTyped);
        }
        else if (Cells.IsMissing(cell))
        {
            _missing++;
            _lastIsMissing = true;
            return false;
        }
        else
        {
            _texts++;
            LastLabel = TotalsRow.LabelOf(cell);
            _firstTotal ??= LastLabel == TotalLabel.Plain ? Sighting.Of(cell, row) : null;
        }

        _withPoint.FirstText ??= double.IsNaN(_last.WithPoint) ? Sighting.Of(cell, row) : null;
        _withComma.FirstText ??= double.IsNaN(_last.WithComma) ? Sighting.Of(cell, row) : null;
        return true;
    }

    /// <summary>
    /// The last cell, and the sum and count of the non-zero numbers above it. Null if the cell is
    /// no number.
    /// </summary>
    public (double Last, double Sum, int Terms)? Foot(DecimalMark? mark) =>
        _last.With(mark) is var last and not double.NaN
            ? (last, Of(mark).Sum, Of(mark).NonZeros)
            : null;

    public void RemoveLast()
    {
        (_cells, _missing) = (_cells - 1, _missing - (_lastIsMissing ? 1 : 0));
        _last = NumberText.None;
    }

    /// <summary>
    /// Ends the column, with a warning if it is mostly numbers, since it was probably meant to be
    /// all numbers.
    /// </summary>
    public DatasetColumn Finish(DecimalMark? mark, List<Warning> warnings)
    {
        CountLast();
        var tally = Of(mark);
        var numbers = tally.Zeros + tally.NonZeros;
        var texts = _cells - _missing - numbers;
        if (texts > 0 && numbers >= texts)
        {
            warnings.Add(
                new(
                    "text-among-numbers",
                    $"The column '{name}' is read as text, as {texts} of its cells are not "
                        + $"numbers: the first is {tally.FirstText}."
                )
            );
        }

        var (min, max) =
            tally.Zeros > 0
                ? (Math.Min(0, tally.Min), Math.Max(0, tally.Max))
                : (tally.Min, tally.Max);
        return texts > 0
            ? new(name, ColumnType.Text, _missing, null, null, null, null, mark)
            : new(
                name,
                ColumnType.Number,
                _missing,
                tally.Zeros,
                Finite(min),
                Finite(max),
                Finite(tally.Sum / numbers),
                mark
            );
    }

    private static double? Finite(double value) => double.IsFinite(value) ? value : null;

    private Tally Of(DecimalMark? mark) => mark == DecimalMark.Comma ? _withComma : _withPoint;

    private void CountLast()
    {
        _withPoint.Add(_last.WithPoint);
        _withComma.Add(_last.WithComma);
        _last = NumberText.None;
    }

    private sealed class Tally
    {
        public int Zeros { get; private set; }

        public int NonZeros { get; private set; }

        public double Min { get; private set; } = double.PositiveInfinity;

        public double Max { get; private set; } = double.NegativeInfinity;

        public double Sum { get; private set; }

        public Sighting? FirstText { get; set; }

        public void Add(double number)
        {
            if (number == 0)
            {
                Zeros++;
            }
            else if (!double.IsNaN(number))
            {
                (NonZeros, Min, Max, Sum) = (
                    NonZeros + 1,
                    Math.Min(Min, number),
                    Math.Max(Max, number),
                    Sum + number
                );
            }
        }
    }
}
