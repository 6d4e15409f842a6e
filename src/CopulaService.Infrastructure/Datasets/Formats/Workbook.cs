using CopulaService.Domain;
using CopulaService.Domain.Registry;
using MiniExcelLibs;
using MiniExcelLibs.OpenXml;

namespace CopulaService.Infrastructure.Datasets.Formats;

/// <summary>
/// One sheet of an xlsx workbook: its stored values, whatever format displays them.
/// </summary>
internal sealed class Workbook(Stream file, WorkbookArchive archive)
{
    public const string Format = "xlsx";

    private const int RowsSampled = 1000;

    // The library's cache of shared text is a named file, which a crash would leave behind.
    private static readonly OpenXmlConfiguration Settings = new()
    {
        EnableSharedStringCache = false,
        EnableConvertByteArray = false,
    };

    private enum Content
    {
        Nothing,
        Text,
        Numbers,
    }

    public static TableFile Open(Stream file, string? wanted, TableLimits limits) =>
        Damage.Guard(Format, () =>
            new Workbook(file, WorkbookArchive.Check(file, limits)).Open(wanted)
        );

    private static TypedCell Cell(object value) => new(TypedCell.Spell(value), value is double);

    private static string List(IEnumerable<string> names) =>
        string.Join(", ", names.Select(name => UserText.Quote(name)));

    private static string Named(List<string> names, string wanted) =>
        names.Find(name => name == wanted)
        ?? names.Find(name => name.Trim().Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? throw ProblemException.Impossible(
            "unknown-sheet",
            "sheet",
            $"The workbook has no sheet {UserText.Quote(wanted)}. Its sheets are {List(names)}."
        );

    private TableFile Open(string? wanted)
    {
        var names = file.GetSheetNames(Settings);
        var sheet = wanted is null ? OnlySheetWithData(names) : Named(names, wanted);
        return new(
            new(Format) { Sheet = sheet },
            () => new TypedRowReader(Rows(sheet), firstRow: 1, Format),
            archive.Warnings
        );
    }

    /// <summary>
    /// A sheet of notes, with no number in it, does not compete with a sheet that has numbers.
    /// </summary>
    private string OnlySheetWithData(List<string> names)
    {
        if (names is [var only])
        {
            return only;
        }

        var fullest = names.GroupBy(ContentOf).MaxBy(sheets => sheets.Key)!;
        return fullest.Key == Content.Nothing || fullest.Count() == 1
            ? fullest.First()
            : throw ProblemException.Impossible(
                "ambiguous-sheet",
                "sheet",
                $"Several sheets hold data: {List(fullest)}. Name the one to read with the option "
                    + "sheet."
            );
    }

    private Content ContentOf(string sheet)
    {
        try
        {
            return Rows(sheet)
                .Take(RowsSampled)
                .SelectMany(row => row)
                .Select(cell =>
                    cell.Text.AsSpan().Trim() is { IsEmpty: false } text
                        ? NumberText.Parse(text).IsNumber
                            ? Content.Numbers
                            : Content.Text
                        : Content.Nothing
                )
                .DefaultIfEmpty()
                .Max();
        }
        catch (InvalidOperationException) when (archive.HasChartSheets)
        {
            // The library lists a chart's tab as a sheet, and then finds no cells for it.
            return Content.Nothing;
        }
    }

    private IEnumerable<TypedCell[]> Rows(string sheet)
    {
        foreach (
            IDictionary<string, object?> row in file.QueryRange(
                false,
                sheet,
                ExcelType.XLSX,
                1,
                1,
                null,
                archive.Width,
                Settings
            )
        )
        {
            var cells = new TypedCell[archive.Width];
            foreach (var (letters, value) in row.Where(cell => cell.Value is not null))
            {
                cells[SheetSurvey.ColumnNumber(letters) - 1] = Cell(value!);
            }

            yield return cells;
        }
    }
}
