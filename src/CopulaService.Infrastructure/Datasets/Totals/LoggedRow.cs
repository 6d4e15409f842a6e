using System.Runtime.InteropServices;

namespace CopulaService.Infrastructure.Datasets.Totals;

internal enum CellKind : byte
{
    Zero,
    Amount,

    /// <summary>An amount such as 1,234, which has another value under each decimal mark.</summary>
    TwoWayAmount,
    Missing,

    /// <summary>Text with a digit and no space, such as P1001 or a date.</summary>
    Key,
    Words,
}

/// <summary>The current row of a <see cref="RowLog"/>. Reading on overwrites it.</summary>
internal sealed class LoggedRow(int columns, CellKind[] kinds, double[] values)
{
    /// <summary>As a spreadsheet shows it.</summary>
    public int Number { get; set; }

    public TotalLabel Label { get; set; }

    public int Offset { get; set; }

    public ReadOnlySpan<CellKind> Kinds => kinds.AsSpan(Offset, columns);

    /// <summary>NaN where a cell is no number.</summary>
    public ReadOnlySpan<double> Values => values.AsSpan(Offset, columns);

    /// <summary>Whether it has a number that is not zero.</summary>
    public bool HasAmounts =>
        MemoryMarshal
            .AsBytes(Kinds)
            .ContainsAny((byte)CellKind.Amount, (byte)CellKind.TwoWayAmount);

    public bool HasNumbers => Values.ContainsAnyExcept(double.NaN);
}
