using System.Runtime.CompilerServices;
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
/// Summarises a column as its cells go by. It keeps a summary under each decimal mark, since the
/// cell that decides between them may be the last.
/// </summary>
internal sealed class ColumnStatistics(string name)
{
    private readonly Tally _withPoint = new();
    private readonly Tally _withComma = new();
    private int _cells;
    private int _missing;
    private int _texts;

    public string Name => name;

    public NumberEvidence Evidence { get; } = new();

    public bool IsMostlyNumbers => 2 * _texts <= _cells - _missing;

    /// <summary>Counts the cell, and returns whether it holds a value.</summary>
    public bool Add(ReadOnlySpan<char> cell, in NumberText number, int row, bool isTyped)
    {
        _cells++;
        if (cell is ['0'])
        {
            _withPoint.Zeros++;
            _withComma.Zeros++;
            Evidence.AddUnmarked(0);
            return true;
        }

        _withPoint.Add(number.WithPoint);

        // One more plain fraction says nothing new about a column that has shown its point.
        if (
            Evidence.NeedsPoint is not null
            && double.IsNaN(number.WithComma)
            && number is { IsNumber: true, Currency: null }
            && !isTyped
        )
        {
            return true;
        }

        _withComma.Add(number.WithComma);
        if (number.WithPoint == number.WithComma && number.Currency is null)
        {
            Evidence.AddUnmarked(number.WithPoint);
            return true;
        }

        if (number.IsNumber)
        {
            Evidence.Add(number, cell, row, isTyped);
        }
        else if (Cells.IsMissing(cell))
        {
            _missing++;
            return false;
        }
        else
        {
            _texts++;
        }

        _withPoint.FirstText ??= double.IsNaN(number.WithPoint) ? Sighting.Of(cell, row) : null;
        _withComma.FirstText ??= double.IsNaN(number.WithComma) ? Sighting.Of(cell, row) : null;
        return true;
    }

    /// <summary>
    /// Ends the column, with a warning if it is mostly numbers, since it was probably meant to be
    /// all numbers.
    /// </summary>
    public DatasetColumn Finish(DecimalMark? mark, List<Warning> warnings)
    {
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

    private sealed class Tally
    {
        public int Zeros { get; set; }

        public int NonZeros { get; private set; }

        public double Min { get; private set; } = double.PositiveInfinity;

        public double Max { get; private set; } = double.NegativeInfinity;

        public double Sum { get; private set; }

        public Sighting? FirstText { get; set; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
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
