namespace CopulaService.Infrastructure.Datasets.Formats;

/// <summary>
/// One file format. It yields every row as text, header and blank rows included, and knows nothing
/// of what they mean.
/// </summary>
internal interface IRowReader : IDisposable
{
    /// <summary>
    /// The current row as a spreadsheet numbers it, from 1. A format of records gives its names as
    /// row 0.
    /// </summary>
    int RowNumber { get; }

    int CellCount { get; }

    /// <summary>A cell of the current row, without quotes or surrounding space.</summary>
    ReadOnlySpan<char> this[int cell] { get; }

    /// <summary>
    /// Whether the file types the cell as a number, so that a point in its text is certainly the
    /// decimal mark.
    /// </summary>
    bool IsTyped(int cell);

    bool MoveNext();
}
