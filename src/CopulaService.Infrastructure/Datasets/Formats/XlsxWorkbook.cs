using MiniExcelLibs;
using MiniExcelLibs.OpenXml;

namespace CopulaService.Infrastructure.Datasets.Formats;

/// <summary>
/// One sheet of an xlsx workbook: its stored values, whatever format displays them.
/// </summary>
internal sealed class XlsxWorkbook(Stream file, XlsxArchive archive)
{
    public const string Format = "xlsx";

    // Excel for Mac once counted days from 1904, and such workbooks still do.
    private const int DaysFrom1900To1904 = 1462;

    private static readonly OpenXmlConfiguration Settings = new()
    {
        // The library's cache of shared text is a named file, which a crash would leave behind.
        EnableSharedStringCache = false,
        EnableConvertByteArray = false,

        // The archive's check bounds a sheet's empty rows instead.
        MaxSynthesizedCells = int.MaxValue,
    };

    public static TableFile Open(
        Stream file,
        string? wanted,
        TableLimits limits,
        CancellationToken cancellation
    ) => Damage.Guard(Format, () =>
        {
            using var zip = Zip.Open(file, limits, cancellation);
            var archive = XlsxArchive.Check(zip, limits);
            var repaired = archive.NeedsRepair ? SheetRepair.Rewrite(zip, archive.Sheets) : null;
            try
            {
                var source = repaired is null ? file : new BorrowedStream(repaired, cancellation);
                return new XlsxWorkbook(source, archive).Open(wanted) with { Scratch = repaired };
            }
            catch
            {
                repaired?.Dispose();
                throw;
            }
        });

    private TableFile Open(string? wanted)
    {
        var sheet = Sheets.Choose(file.GetSheetNames(Settings), wanted, name =>
            IsChart(name) ? [] : Rows(name)
        );
        return new(
            new(Format) { Sheet = sheet },
            () => new TypedRowReader(Rows(sheet), firstRow: 1, Format),
            archive.Warnings
        );
    }

    // The library lists a chart's tab as a sheet, and then finds no cells for it.
    private bool IsChart(string sheet)
    {
        try
        {
            _ = archive.HasChartSheets && Rows(sheet).Any();
            return false;
        }
        catch (InvalidOperationException)
        {
            return true;
        }
    }

    private IEnumerable<TypedCell[]> Rows(string sheet)
    {
        var width = archive.Width;
        var rows = file.QueryRange(false, sheet, ExcelType.XLSX, 1, 1, null, width, Settings);
        foreach (IDictionary<string, object?> row in rows)
        {
            var cells = new TypedCell[width];
            foreach (var (letters, value) in row.Where(cell => cell.Value is not null))
            {
                cells[SheetSurvey.ColumnNumber(letters) - 1] = TypedCell.Of(Redated(value));
            }

            yield return cells;
        }
    }

    // The library always counts from 1900. It puts a time with no date on the last days of 1899.
    private object? Redated(object? value) =>
        archive.CountsFrom1904 && value is DateTime { Year: >= 1900 } date
            ? date.AddDays(
                date < new DateTime(1900, 3, 1) ? DaysFrom1900To1904 - 1 : DaysFrom1900To1904
            )
            : value;
}
