using System.Runtime.InteropServices;

namespace CopulaService.Infrastructure.Datasets.Totals;

/// <summary>
/// Each row's numbers and the kinds of its other cells, kept on disk in blocks. The search for
/// totals can then go up and down a table of any length without parsing it again.
/// </summary>
internal sealed class RowLog : IDisposable
{
    private const int CellsInBlock = 1 << 14;

    private readonly FileStream _file = ScratchFile.Create();
    private readonly List<(long Start, int Rows, int Amounts)> _blocks = [];
    private readonly int[] _numbers;
    private readonly TotalLabel[] _labels;
    private readonly CellKind[] _kinds;
    private readonly double[] _amounts;
    private readonly int[] _kindCounts;
    private readonly Repeats[] _repeats;
    private DecimalMark?[] _marks = [];
    private int _rows;
    private int _cells;
    private int _amountCount;
    private int _column;

    public RowLog(int columns)
    {
        Columns = columns;
        _numbers = new int[Math.Max(1, CellsInBlock / columns)];
        _labels = new TotalLabel[_numbers.Length];
        _kinds = new CellKind[_numbers.Length * columns];
        _amounts = new double[2 * _kinds.Length];
        _kindCounts = new int[columns * KindCount];
        _repeats = [.. Enumerable.Range(0, columns).Select(_ => new Repeats())];
    }

    public static int KindCount => (int)CellKind.Words + 1;

    public int Columns { get; }

    public int Rows { get; private set; }

    public double[] RepeatRates => Array.ConvertAll(_repeats, column => column.Rate);

    /// <summary>How many of a column's cells are missing, keys or words.</summary>
    public int Count(int column, CellKind kind) => _kindCounts[column * KindCount + (int)kind];

    public void StartRow(int number)
    {
        if (_rows == _numbers.Length)
        {
            Flush();
        }

        (_numbers[_rows], _labels[_rows], _column) = (number, TotalLabel.None, 0);
        (_rows, Rows) = (_rows + 1, Rows + 1);
    }

    /// <summary>Adds the row's next cell, which is empty if it is missing.</summary>
    public void Add(ReadOnlySpan<char> cell, in NumberText number)
    {
        _kinds[_cells] =
            number.WithPoint == 0 ? CellKind.Zero
            : number.IsNumber ? AddAmount(number)
            : AddText(cell);
        (_cells, _column) = (_cells + 1, _column + 1);
    }

    /// <summary>Ends the table, once each column's decimal mark is known.</summary>
    public void Finish(DecimalMark?[] marks)
    {
        Flush();
        _marks = marks;
    }

    public IEnumerable<LoggedRow> Read(bool backwards, CancellationToken cancellation)
    {
        var values = new double[_kinds.Length];
        var row = new LoggedRow(Columns, _kinds, values);
        foreach (var block in backwards ? Enumerable.Reverse(_blocks) : _blocks)
        {
            cancellation.ThrowIfCancellationRequested();
            Load(block, values);
            for (var step = 0; step < block.Rows; step++)
            {
                var index = backwards ? block.Rows - 1 - step : step;
                (row.Number, row.Label, row.Offset) = (
                    _numbers[index],
                    _labels[index],
                    index * Columns
                );
                yield return row;
            }
        }
    }

    public void Dispose() => _file.Dispose();

    private static Span<byte> Bytes<T>(T[] items, int count)
        where T : struct => MemoryMarshal.AsBytes(items.AsSpan(0, count));

    private CellKind AddAmount(in NumberText number)
    {
        var hasPoint = !double.IsNaN(number.WithPoint);
        var amount = hasPoint ? number.WithPoint : number.WithComma;
        _amounts[_amountCount++] = amount;
        _repeats[_column].Add(amount);
        if (!hasPoint || double.IsNaN(number.WithComma) || number.WithComma == number.WithPoint)
        {
            return CellKind.Amount;
        }

        _amounts[_amountCount++] = number.WithComma;
        return CellKind.TwoWayAmount;
    }

    private CellKind AddText(ReadOnlySpan<char> cell)
    {
        var kind =
            cell.IsEmpty ? CellKind.Missing
            : cell.ContainsAnyInRange('0', '9') && !cell.Contains(' ') ? CellKind.Key
            : CellKind.Words;
        _kindCounts[_column * KindCount + (int)kind]++;
        if (kind == CellKind.Words)
        {
            var before = Bytes(_kinds, _cells)[^_column..];
            var leadsRow = !before.ContainsAnyExcept((byte)CellKind.Missing, (byte)CellKind.Words);
            var label = TotalLabels.Of(cell, leadsRow);
            _labels[_rows - 1] = label > _labels[_rows - 1] ? label : _labels[_rows - 1];
        }

        return kind;
    }

    private void Flush()
    {
        _blocks.Add((_file.Position, _rows, _amountCount));
        _file.Write(Bytes(_numbers, _rows));
        _file.Write(Bytes(_labels, _rows));
        _file.Write(Bytes(_kinds, _cells));
        _file.Write(Bytes(_amounts, _amountCount));
        (_rows, _cells, _amountCount) = (0, 0, 0);
    }

    private void Load((long Start, int Rows, int Amounts) block, double[] values)
    {
        var cells = block.Rows * Columns;
        _file.Position = block.Start;
        _file.ReadExactly(Bytes(_numbers, block.Rows));
        _file.ReadExactly(Bytes(_labels, block.Rows));
        _file.ReadExactly(Bytes(_kinds, cells));
        _file.ReadExactly(Bytes(_amounts, block.Amounts));
        Array.Clear(values);
        for (int cell = 0, next = 0; cell < cells; cell++)
        {
            if (_kinds[cell] == CellKind.TwoWayAmount)
            {
                values[cell] = _amounts[
                    _marks[cell % Columns] == DecimalMark.Comma ? next + 1 : next
                ];
                next += 2;
            }
            else if (_kinds[cell] != CellKind.Zero)
            {
                values[cell] = _kinds[cell] == CellKind.Amount ? _amounts[next++] : double.NaN;
            }
        }
    }
}
