using CopulaService.Domain;
using CopulaService.Domain.Registry;
using CopulaService.Infrastructure.Datasets.Formats;

namespace CopulaService.Infrastructure.Datasets.Reading;

/// <summary>A file's column names, and which cell of a row each one names.</summary>
internal sealed class Header
{
    public const int MaxNameLength = 200;

    /// <summary>R and pandas leave the name of their first column empty.</summary>
    private const string RowNames = "(row names)";

    private readonly string[] _cells;
    private readonly bool _isRigid;
    private int[] _unnamed = [];
    private int _width;

    /// <param name="isRigid">
    /// Whether each row spells out its empty cells, so that one of another length has slipped.
    /// </param>
    public Header(IRowReader reader, bool isRigid)
    {
        _cells = [.. Enumerable.Range(0, reader.CellCount).Select(cell => reader[cell].ToString())];
        (Row, _isRigid) = (reader.RowNumber, isRigid);
    }

    /// <summary>
    /// Requests may spell a column in any case, so a file may not tell two columns apart by case
    /// alone.
    /// </summary>
    public static StringComparer Comparer => StringComparer.OrdinalIgnoreCase;

    public int Row { get; }

    private string Place => Row == 0 ? "The list of fields" : $"The header, row {Row},";

    /// <summary>
    /// Fixes the columns, given the first row of data. A column with no name is passed over, and
    /// must stay empty.
    /// </summary>
    public (string Name, int Cell)[] Columns(IRowReader firstRow, TableLimits limits)
    {
        if (
            Array.FindIndex(_cells, name => name.Length > 0) - 1 is >= 0 and var before
            && before < firstRow.CellCount
            && !firstRow[before].IsEmpty
        )
        {
            _cells[before] = RowNames;
        }

        limits.RequireColumns(_cells.Count(name => name.Length > 0));
        var columns = _cells
            .Select((name, cell) => (Name: name, Cell: cell))
            .Where(column => column.Name.Length > 0)
            .ToArray();
        if (
            columns.Length == 0
            || (Row > 0 && columns.All(column => NumberText.Parse(column.Name).IsNumber))
        )
        {
            throw Invalid(
                $"holds {(columns.Length == 0 ? "no names" : "only numbers")}. Put a row of column names above the data."
            );
        }

        var seen = new Dictionary<string, int>(Comparer);
        foreach (var (name, cell) in columns)
        {
            if (name.Length > MaxNameLength)
            {
                throw Invalid(
                    $"gives column {cell + 1} a name of more than {MaxNameLength} characters. "
                        + "Shorten it."
                );
            }

            if (!seen.TryAdd(name, cell))
            {
                throw ProblemException.Impossible(
                    "duplicate-column",
                    null,
                    $"Columns {seen[name] + 1} and {cell + 1} are both named "
                        + $"{UserText.Quote(name)}. Give each column its own name"
                        + (Row == 0 ? "." : $", or set headerRow if row {Row} is not the header.")
                );
            }
        }

        // Some exports end the header with a delimiter, and no other row.
        _width = Math.Clamp(firstRow.CellCount, columns[^1].Cell + 1, _cells.Length);
        _unnamed = [.. Enumerable.Range(0, _width).Where(cell => _cells[cell].Length == 0)];
        return columns;
    }

    /// <summary>Refuses a row whose cells do not line up with the names.</summary>
    public void RequireMatch(IRowReader row)
    {
        if (_isRigid && row.CellCount != _width)
        {
            throw Ragged(
                row,
                $"{row.CellCount} cells, but the header (row {Row}) has {_width}",
                "Give every row one cell for each column, put quotes round a cell that holds the "
                    + "delimiter, and remove any footnote. "
                    + "If the header or the delimiter is mistaken, set headerRow or delimiter."
            );
        }

        foreach (var cell in _unnamed)
        {
            RequireEmpty(row, cell);
        }

        for (var cell = _width; cell < row.CellCount; cell++)
        {
            RequireEmpty(row, cell);
        }
    }

    private static ProblemException Ragged(IRowReader row, string found, string advice) =>
        ProblemException.Impossible(
            "ragged-row",
            null,
            $"The file's row {row.RowNumber} has {found}. {advice}"
        );

    private void RequireEmpty(IRowReader row, int cell)
    {
        if (!row[cell].IsEmpty)
        {
            throw Ragged(
                row,
                $"a value in column {cell + 1}, which the header (row {Row}) does not name",
                "Name or remove that column, or set headerRow if the header is another row."
            );
        }
    }

    private ProblemException Invalid(string fault) =>
        ProblemException.Impossible("invalid-header", null, $"{Place} {fault}");
}
