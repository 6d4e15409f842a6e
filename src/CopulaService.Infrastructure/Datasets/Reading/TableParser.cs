using CopulaService.Domain;
using CopulaService.Infrastructure.Datasets.Formats;
using CopulaService.Infrastructure.Datasets.Totals;

namespace CopulaService.Infrastructure.Datasets.Reading;

/// <summary>
/// Makes a table of a file's rows, whatever its format. Memory does not grow with the rows.
/// </summary>
internal sealed class TableParser(
    TableFile file,
    ReadOptions options,
    TableLimits limits,
    CancellationToken cancellation
) : IDisposable
{
    private readonly List<Warning> _warnings = [.. file.Warnings];
    private readonly Footnotes _footnotes = new();
    private Header? _header;
    private int[] _cells = [];
    private TableBuilder? _table;
    private RowLog? _log;
    private int _blankRows;

    /// <summary>Reads a seekable file from its start. A gzip file must also be writable.</summary>
    public static ParsedTable Read(
        Stream content,
        ReadOptions options,
        TableLimits limits,
        CancellationToken cancellation = default
    )
    {
        using var gunzipped = Gzip.Unpack(content, limits, cancellation);
        using var unzipped = Zip.Unpack(gunzipped ?? content, limits, cancellation);
        using var file = FileFormats.Open(
            unzipped ?? gunzipped ?? content,
            options,
            limits,
            cancellation
        );
        using var parser = new TableParser(file, options, limits, cancellation);
        parser.Fill();
        return parser.Finish(
            unzipped is not null ? Zip.Name
            : gunzipped is not null ? Gzip.Name
            : null
        );
    }

    public void Dispose()
    {
        _table?.Dispose();
        _log?.Dispose();
    }

    private static int FirstFilled(IRowReader reader)
    {
        for (var cell = 0; cell < reader.CellCount; cell++)
        {
            if (!reader[cell].IsEmpty)
            {
                return cell;
            }
        }

        return -1;
    }

    private void Fill()
    {
        var hasRecords = file.HasRecords;
        var headerRow = hasRecords
            ? 0
            : options.HeaderRow ?? file.HeaderRow ?? HeaderSearch.Find(file);
        var (title, blanks) = ((Sighting?)null, 0);
        using var reader = file.OpenRows();
        while (reader.MoveNext())
        {
            cancellation.ThrowIfCancellationRequested();
            limits.RequireRows(
                hasRecords || headerRow == 0 ? reader.RowNumber : reader.RowNumber - 1
            );
            var filled = FirstFilled(reader);
            if (_header is null && filled >= 0 && options.HeaderRow == 0)
            {
                _header = Header.Numbered(reader, file.IsRigid, limits);
            }

            if (_header is null)
            {
                if (headerRow is null ? filled >= 0 : reader.RowNumber == headerRow)
                {
                    _header = new Header(
                        reader,
                        file.IsRigid,
                        isStated: options.HeaderRow is not null
                    );
                }
                else if (filled >= 0)
                {
                    title ??= Sighting.Of(reader[filled], reader.RowNumber);
                }
            }
            else if (filled < 0 && !hasRecords)
            {
                blanks++;
            }
            else if (AddRow(reader, _header))
            {
                (_blankRows, blanks) = (_blankRows + blanks, 0);
            }
        }

        if (title is not null && options.HeaderRow is null)
        {
            _warnings.Add(
                new(
                    "title-rows",
                    $"Row {headerRow} is taken as the header, and what is above it is left out, "
                        + $"from {title}. The option headerRow overrules this."
                )
            );
        }
    }

    /// <summary>False if the row is set aside as a footnote.</summary>
    private bool AddRow(IRowReader reader, Header header)
    {
        // The names wait for a first row, so that a file which lost its line breaks is reported as
        // that.
        if (_table is null)
        {
            var columns = header.Columns(reader, limits);
            _cells = [.. columns.Select(column => column.Cell)];
            _table = new(columns.Select(column => column.Name), limits);
            _log = options.DropsTotals == false ? null : new(columns.Length);
        }

        if (_footnotes.Takes(reader, header.FaultOf(reader), isFirst: _table.Rows == 0))
        {
            return false;
        }

        _table.StartRow(reader.RowNumber);
        _log?.StartRow(reader.RowNumber);
        for (var column = 0; column < _cells.Length; column++)
        {
            var cell = reader[_cells[column]];
            var isTyped = reader.IsTyped(_cells[column]);
            if (isTyped && options.Decimal == DecimalMark.Comma)
            {
                // A column is stored with one mark, so its typed numbers take that of its text.
                cell = cell.ToString().Replace('.', ',');
            }

            Cells.RequireShort(cell, _table.LastRow, _cells[column]);
            var number = NumberText.Parse(cell);
            var hasValue = _table.Add(column, cell, number, isTyped);
            _log?.Add(hasValue ? cell : [], number);
        }

        return true;
    }

    private ParsedTable Finish(string? compression)
    {
        if (
            _header is null
            || _table is null
            || _table.Rows <= (options.DropsTotals == true ? 1 : 0)
        )
        {
            throw Empty();
        }

        var marks = new NumberConventions(_table.Columns, file.Format.Delimiter, _warnings).Settle(
            options.Decimal
        );
        var totalsRow = _log is null ? null : RemoveTotals(_log, marks);
        _warnings.AddRange(_footnotes.Warnings);
        if (_blankRows > 0)
        {
            _warnings.Add(
                new(
                    "blank-rows",
                    $"Blank rows among the data are left out: {_blankRows} in all. "
                        + "If they are policies with no claim, fill them with zeros."
                )
            );
        }

        DatasetColumn[] columns =
        [
            .. _table.Columns.Select((column, index) => column.Finish(marks[index], _warnings)),
        ];
        var used = columns
            .Where(column => column.Type == ColumnType.Number)
            .Select(column => column.Decimal)
            .Distinct()
            .ToList();
        var format = file.Format with
        {
            Compression = compression,
            Decimal = used is [var only] ? only : options.Decimal,
            HeaderRow = file.HasRecords ? null : _header.Row,
            TotalsRow = totalsRow,
        };

        // The last chunks count towards the limit too, and should do so before a transaction
        // starts.
        _table.Chunks.Finish();
        var parsed = new ParsedTable(_table.Rows, columns, format, _warnings, _table.Chunks);
        _table = null; // The result owns the chunks from here on.
        return parsed;
    }

    /// <summary>Returns the number of the last total that it leaves out, if there is one.</summary>
    private int? RemoveTotals(RowLog log, DecimalMark?[] marks)
    {
        log.Finish(marks);
        var totals = TotalsSearch.Run(log, options.DropsTotals == true, cancellation);
        if (totals.Count == 0)
        {
            return null;
        }

        using var whole = _table!;
        _table = whole.Without(
            log.Read(backwards: false, cancellation).Select(row => row.Number),
            totals.Contains
        );
        _warnings.Add(totals.Warning(whole.LastRow));
        return _table.Rows > 0 ? totals.LastTotal : throw Empty();
    }

    private ProblemException Empty() =>
        ProblemException.Impossible(
            "empty-file",
            null,
            file.HasRecords ? "The file has no records."
                : _header is not null
                    ? "The file has a header but no rows. With curl, use --data-binary @file: "
                        + "-d removes line breaks."
                : options.HeaderRow is > 0 and var row
                    ? $"The file ends before row {row}, which headerRow names."
                : "The file is empty. Send a header row and at least one row of data."
        );
}
