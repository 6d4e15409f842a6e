using System.Globalization;
using CopulaService.Domain;
using CopulaService.Infrastructure.Datasets.Formats;

namespace CopulaService.Infrastructure.Datasets.Reading;

/// <summary>
/// Makes a table of a file's rows, whatever its format. Memory does not grow with the rows.
/// </summary>
internal sealed class TableParser(
    TableFile file,
    ReadOptions options,
    TableLimits limits,
    ColumnChunks chunks
)
{
    private readonly List<Warning> _warnings = [.. file.Warnings];
    private Header? _header;
    private int[] _cells = [];
    private ColumnStatistics[] _columns = [];
    private int _rows;
    private int _lastRow;

    /// <summary>Reads a seekable file from its start. A gzip file must also be writable.</summary>
    public static ParsedTable Read(
        Stream content,
        ReadOptions options,
        TableLimits limits,
        CancellationToken cancellation = default
    )
    {
        using var unpacked = Gzip.Unpack(content, limits, cancellation);
        var file = FileFormats.Open(unpacked ?? content, options, limits, cancellation);
        var chunks = new ColumnChunks(limits);
        try
        {
            var parser = new TableParser(file, options, limits, chunks);
            parser.Fill(cancellation);
            return parser.Finish(unpacked is null ? null : Gzip.Name);
        }
        catch
        {
            chunks.Dispose();
            throw;
        }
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

    private void Fill(CancellationToken cancellation)
    {
        var hasRecords = file.HasRecords;
        var headerRow = hasRecords ? 0 : options.HeaderRow ?? TitleRows.HeaderRow(file);
        Sighting? title = null;
        using var reader = file.OpenRows();
        while (reader.MoveNext())
        {
            cancellation.ThrowIfCancellationRequested();
            limits.RequireRows(hasRecords ? reader.RowNumber : reader.RowNumber - 1);
            var filled = FirstFilled(reader);
            if (_header is not null && (filled >= 0 || hasRecords))
            {
                AddRow(reader, _header);
                continue;
            }

            if (
                _header is null
                && (headerRow is null ? filled >= 0 : reader.RowNumber == headerRow)
            )
            {
                _header = new Header(reader, isRigid: file.Format.Delimiter is not null);
            }
            else if (filled >= 0)
            {
                title ??= Sighting.Of(reader[filled], reader.RowNumber);
            }

            if (!hasRecords)
            {
                chunks.Add(ColumnChunks.SkippedRows, _rows.ToString(CultureInfo.InvariantCulture));
            }
        }

        if (title is not null && options.HeaderRow is null)
        {
            _warnings.Add(
                new(
                    "title-rows",
                    $"Row {headerRow} is taken as the header, and what is above it is left out, "
                        + $"from {title}. "
                        + "The option headerRow overrules this."
                )
            );
        }
    }

    private void AddRow(IRowReader reader, Header header)
    {
        // The names wait for a first row, so that a file which lost its line breaks is reported as
        // that.
        if (_rows == 0)
        {
            var columns = header.Columns(reader, limits);
            _cells = [.. columns.Select(column => column.Cell)];
            _columns = [.. columns.Select(column => new ColumnStatistics(column.Name))];
        }

        header.RequireMatch(reader);
        _lastRow = reader.RowNumber;
        for (var column = 0; column < _cells.Length; column++)
        {
            var cell = reader[_cells[column]];
            var isTyped = reader.IsTyped(_cells[column]);
            if (isTyped && options.Decimal == DecimalMark.Comma)
            {
                // A column is stored with one mark, so its typed numbers take that of its text.
                cell = cell.ToString().Replace('.', ',');
            }

            Cells.RequireShort(cell, _lastRow, _cells[column]);
            chunks.Add(column, _columns[column].Add(cell, _lastRow, isTyped) ? cell : []);
        }

        _rows++;
    }

    private ParsedTable Finish(string? compression)
    {
        if (_header is null || _rows <= (options.DropsLastRow == true ? 1 : 0))
        {
            throw ProblemException.Impossible(
                "empty-file",
                null,
                _header is not null
                        ? "The file has a header but no rows. With curl, use --data-binary @file: "
                            + "-d removes line breaks."
                    : options.HeaderRow is { } row
                        ? $"The file ends before row {row}, which headerRow names."
                    : "The file is empty. Send a header row and at least one row of data."
            );
        }

        var marks = new NumberConventions(_columns, file.Format.Delimiter, _warnings).Settle(
            options.Decimal
        );
        var hasTotals = options.DropsLastRow ?? TotalsRow.IsLast(_columns, marks, _lastRow);
        if (hasTotals)
        {
            RemoveTotals();
        }

        if (_lastRow - _header.Row - _rows - (hasTotals ? 1 : 0) is > 0 and var blank)
        {
            _warnings.Add(
                new(
                    "blank-rows",
                    $"Blank rows among the data are left out: {blank} in all. "
                        + "If they are policies with no claim, fill them with zeros."
                )
            );
        }

        DatasetColumn[] columns =
        [
            .. _columns.Select((column, index) => column.Finish(marks[index], _warnings)),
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
            TotalsRow = hasTotals ? _lastRow : null,
        };

        // The last chunks count towards the limit too, and should do so before a transaction
        // starts.
        chunks.Finish();
        return new(_rows, columns, format, _warnings, chunks);
    }

    private void RemoveTotals()
    {
        foreach (var (index, column) in _columns.Index())
        {
            column.RemoveLast();
            chunks.RemoveLast(index);
        }

        _rows--;
        _warnings.Add(
            new(
                "totals-row",
                $"The last row, row {_lastRow}, is left out as a total. "
                    + "With totalsRow=keep it is read as data."
            )
        );
        if (TotalsRow.InnerTotal(_columns) is { } inner)
        {
            _warnings.Add(new("totals-among-data", $"{inner} It is read as data."));
        }
    }
}
