using System.Globalization;
using CopulaService.Domain;

namespace CopulaService.Infrastructure.Datasets;

/// <summary>A file read in one pass, checked and ready to store. Memory does not grow with its rows.</summary>
internal sealed class ParsedTable : IDisposable
{
    private const int MaxCellLength = 32_767; // Excel's own limit

    private readonly List<Warning> _warnings = [];
    private ColumnStatistics[] _statistics = [];

    private ParsedTable()
    {
    }

    public int Rows { get; private set; }

    public FileFormat Format { get; private set; } = null!;

    public IReadOnlyList<DatasetColumn> Columns => [.. _statistics.Select(column => column.ToColumn())];

    public IReadOnlyList<Warning> Warnings => [.. _warnings, .. _statistics.Select(column => column.Warning).OfType<Warning>()];

    public ColumnChunks Chunks { get; } = new();

    /// <summary>Reads a seekable file from its start.</summary>
    public static ParsedTable Read(Stream file, int maxRows, int maxColumns, CancellationToken cancellation = default)
    {
        using var reader = FileFormats.Open(file);
        var table = new ParsedTable();
        try
        {
            table.Fill(reader, maxRows, maxColumns, cancellation);
            return table;
        }
        catch
        {
            table.Dispose();
            throw;
        }
    }

    public void Dispose() => Chunks.Dispose();

    private static bool IsBlank(IRowReader reader, int fromCell = 0)
    {
        while (fromCell < reader.CellCount && reader[fromCell].IsEmpty)
        {
            fromCell++;
        }

        return fromCell >= reader.CellCount;
    }

    private static ProblemException TooLarge(string code, string reason) => new(ProblemKind.TooLarge, code, null, reason);

    private void Fill(IRowReader reader, int maxRows, int maxColumns, CancellationToken cancellation)
    {
        string[]? header = null;
        var (headerRow, lastDataRow) = (0, 0);
        while (reader.MoveNext())
        {
            cancellation.ThrowIfCancellationRequested();
            if (reader.RowNumber - 1 > maxRows)
            {
                throw TooLarge("too-many-rows", $"The file has more than {maxRows} rows. Split it, or raise Limits__Rows.");
            }

            if (IsBlank(reader))
            {
                Skip();
            }
            else if (header is null)
            {
                header = [.. Enumerable.Range(0, reader.CellCount).Select(cell => reader[cell].ToString())];
                headerRow = reader.RowNumber;
                Skip();
            }
            else
            {
                // The names wait for a first row, so that a file which lost its line breaks is reported as that.
                if (Rows == 0)
                {
                    _statistics = header.Length <= maxColumns
                        ? [.. Header.Names(header, headerRow).Select(name => new ColumnStatistics(name))]
                        : throw TooLarge("too-many-columns",
                            $"The file has more than {maxColumns} columns. Remove some, or raise Limits__Columns.");
                }

                AddRow(reader, header.Length, headerRow);
                lastDataRow = reader.RowNumber;
            }
        }

        Finish(headerRow, lastDataRow);
        Format = reader.Describe(headerRow);
    }

    private void Skip() => Chunks.Add(ColumnChunks.SkippedRows, Rows.ToString(CultureInfo.InvariantCulture));

    private void AddRow(IRowReader reader, int headerCells, int headerRow)
    {
        if (reader.CellCount != headerCells || !IsBlank(reader, fromCell: _statistics.Length))
        {
            var found = reader.CellCount != headerCells
                ? $"{reader.CellCount} cells, but the header (row {headerRow}) has {headerCells}"
                : $"a value beyond the last column that the header (row {headerRow}) names";
            throw ProblemException.Impossible("ragged-row", null,
                $"The file's row {reader.RowNumber} has {found}. Give every row one cell for each column, "
                + "put quotes round text that holds a comma, and remove any title or footnote.");
        }

        for (var column = 0; column < _statistics.Length; column++)
        {
            var cell = reader[column];
            if (cell.Length > MaxCellLength)
            {
                throw ProblemException.Impossible("cell-too-long", null,
                    $"The file's row {reader.RowNumber} has more than {MaxCellLength} characters in column {column + 1}. "
                    + "Look for an unclosed quote.");
            }

            Chunks.Add(column, _statistics[column].Add(cell, reader.RowNumber) ? cell : []);
        }

        Rows++;
    }

    private void Finish(int headerRow, int lastDataRow)
    {
        if (Rows == 0)
        {
            throw ProblemException.Impossible("empty-file", null, headerRow == 0
                ? "The file is empty. Send a header row and at least one row of data."
                : "The file has a header but no rows. With curl, send it by --data-binary @file: -d removes line breaks.");
        }

        var sums = _statistics.Select(column => column.EndsWithItsSum).OfType<bool>().ToList();
        var labelled = _statistics.Any(column => column.EndsWithTotalLabel);
        if (labelled ? sums.Contains(true) : sums.Count >= 2 && !sums.Contains(false))
        {
            throw ProblemException.Impossible("totals-row", null,
                $"The file's last row, row {lastDataRow}, is the total of the rows above it, and would be fitted as a loss. Remove it.");
        }

        if (lastDataRow - headerRow - Rows is > 0 and var blank)
        {
            _warnings.Add(new("blank-rows", $"Blank rows among the data are left out: {blank} in all."));
        }
    }
}
