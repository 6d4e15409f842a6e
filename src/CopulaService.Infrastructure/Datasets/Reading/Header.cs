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
    private readonly bool _mayBeNumbers;
    private int[] _unnamed = [];
    private int _width;

    /// <param name="isRigid">
    /// Whether each row spells out its empty cells, so that one of another length has slipped.
    /// </param>
    /// <param name="isStated">Whether the user named this row as the header.</param>
    public Header(IRowReader reader, bool isRigid, bool isStated)
        : this(
            Enumerable
                .Range(0, reader.CellCount)
                .Select(cell => OnOneLine(reader[cell].ToString())),
            reader.RowNumber,
            isRigid
        ) => _mayBeNumbers = isStated || Row == 0;

    private Header(IEnumerable<string> cells, int row, bool isRigid) =>
        (_cells, Row, _isRigid) = ([.. cells], row, isRigid);

    /// <summary>
    /// Requests may spell a column in any case, so a file may not tell two columns apart by case
    /// alone.
    /// </summary>
    public static StringComparer Comparer => StringComparer.OrdinalIgnoreCase;

    public int Row { get; }

    private string Source => Row == 0 ? "the first row" : $"the header (row {Row})";

    private string Place => Row == 0 ? "The list of fields" : $"The header, row {Row},";

    /// <summary>Names for a file that has none: column1, column2 and so on.</summary>
    public static Header Numbered(IRowReader firstRow, bool isRigid, TableLimits limits)
    {
        limits.RequireColumns(firstRow.CellCount);
        return new(
            Enumerable.Range(1, firstRow.CellCount).Select(cell => $"column{cell}"),
            0,
            isRigid
        );
    }

    /// <summary>A name with one space in place of each line break or tab.</summary>
    public static string OnOneLine(string name) =>
        string.Join(
            ' ',
            name.Split(
                ['\r', '\n', '\t', '\v'],
                StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries
            )
        );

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
        if (columns.Length == 0)
        {
            throw Invalid("holds no names. Put a row of column names above the data.");
        }

        if (!_mayBeNumbers && columns.All(column => NumberText.Parse(column.Name).IsNumber))
        {
            throw Invalid($"holds only numbers. {HeaderSearch.Advice(Row)}");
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

    /// <summary>The refusal of a row whose cells do not line up with the names, or null.</summary>
    public ProblemException? FaultOf(IRowReader row)
    {
        if (_isRigid && row.CellCount != _width)
        {
            return Ragged(
                row,
                $"{row.CellCount} cells, but {Source} has {_width}",
                "Give every row one cell for each column, and put quotes round a cell that holds "
                    + "the delimiter. "
                    + "If the header or the delimiter is mistaken, set headerRow or delimiter."
            );
        }

        foreach (var cell in _unnamed)
        {
            if (!row[cell].IsEmpty)
            {
                return Unnamed(row, cell);
            }
        }

        for (var cell = _width; cell < row.CellCount; cell++)
        {
            if (!row[cell].IsEmpty)
            {
                return Unnamed(row, cell);
            }
        }

        return null;
    }

    private static ProblemException Ragged(IRowReader row, string found, string advice) =>
        ProblemException.Impossible(
            "ragged-row",
            null,
            $"The file's row {row.RowNumber} has {found}. {advice}"
        );

    private ProblemException Unnamed(IRowReader row, int cell) =>
        Ragged(
            row,
            $"a value in column {cell + 1}, which {Source} does not name",
            "Name or remove that column, or set headerRow if the header is another row."
        );

    private ProblemException Invalid(string fault) =>
        ProblemException.Impossible("invalid-header", null, $"{Place} {fault}");
}
