namespace CopulaService.Infrastructure.Datasets;

/// <summary>One file format. It yields every row as text, header and blank rows included, and knows nothing of what they mean.</summary>
internal interface IRowReader : IDisposable
{
    /// <summary>The current row as a spreadsheet numbers it, from 1.</summary>
    int RowNumber { get; }

    int CellCount { get; }

    /// <summary>A cell of the current row, without quotes or surrounding space.</summary>
    ReadOnlySpan<char> this[int cell] { get; }

    bool MoveNext();

    FileFormat Describe(int headerRow);
}
