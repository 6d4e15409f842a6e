using System.IO.Compression;
using System.Xml;
using CopulaService.Domain;

namespace CopulaService.Infrastructure.Datasets.Formats;

/// <summary>
/// What the workbook library does not check: sizes, checksums, and cells that it would misread
/// without a word.
/// </summary>
/// <param name="Sheets">Each sheet's survey, by its entry's name.</param>
internal sealed record XlsxArchive(
    Dictionary<string, SheetSurvey> Sheets,
    bool HasChartSheets,
    bool CountsFrom1904
)
{
    // Shared text is held as UTF-16 strings in a dictionary, which takes about this many times the
    // size of its XML.
    private const int MemoryPerByte = 3;

    // The library makes each cell of an empty row, at about the cost of reading this much XML.
    private const int BytesPerEmptyCell = 16;
    private const string Workbook = "xl/workbook.xml";
    private const string SharedText = "xl/sharedStrings.xml";

    private static readonly string[] PartsReadWhole = [SharedText, "xl/styles.xml", Workbook];

    public int Width { get; } = Math.Max(1, Sheets.Values.Max(sheet => sheet.Width));

    public bool NeedsRepair => Sheets.Values.Any(sheet => sheet.NeedsRepair);

    public IReadOnlyList<Warning> Warnings =>
        Sheets.Values.Sum(sheet => sheet.UnsavedFormulas) is > 0 and var unsaved
            ?
            [
                new(
                    "formulas-without-values",
                    $"{unsaved} of the workbook's formulas have no saved value, and are read "
                        + "as missing. Open it in Excel and save it again."
                ),
            ]
            : [];

    public static bool IsWorkbook(ZipArchive zip) => zip.GetEntry(Workbook) is not null;

    public static XlsxArchive Check(ZipArchive zip, TableLimits limits)
    {
        if (!IsWorkbook(zip))
        {
            throw FileFormats.Unsupported("a zip archive inside another", "Unpack it once.");
        }

        // An entry's stream ends at the length that it declares, so these sizes hold.
        var whole = zip
            .Entries.Where(entry => PartsReadWhole.Contains(entry.FullName.TrimStart('/')))
            .ToList();
        var sheets = zip.Entries.Where(entry => IsUnder(entry, "xl/worksheets/sheet")).ToList();
        limits.RequireBytes(zip.Entries.Sum(entry => (double)entry.Length));
        limits.RequireBuffer(
            MemoryPerByte * whole.Sum(entry => (double)entry.Length),
            "The workbook's text",
            "Save the sheet as CSV"
        );
        foreach (var entry in whole.Concat(sheets))
        {
            Zip.CopyChecked(entry, Stream.Null, XlsxWorkbook.Format);
        }

        using var sharedText = whole.Find(entry => IsUnder(entry, SharedText))?.Open();
        var sharedLengths = sharedText is null ? [] : SheetSurvey.SharedLengths(sharedText);
        var surveys = sheets.ToDictionary(
            sheet => sheet.FullName,
            sheet =>
            {
                using var content = sheet.Open();
                return SheetSurvey.Of(content, sharedLengths);
            }
        );
        var archive = new XlsxArchive(
            surveys,
            zip.Entries.Any(entry => IsUnder(entry, "xl/chartsheets/")),
            Declares1904(zip.GetEntry(Workbook)!)
                && !surveys.Values.Any(sheet => sheet.HasDatesAsText)
        );
        limits.RequireBytes(surveys.Values.Max(sheet => sheet.SharedLength));
        limits.RequireBytes(
            (double)BytesPerEmptyCell * archive.Width * surveys.Values.Max(sheet => sheet.EmptyRows)
        );
        return archive;
    }

    private static bool Declares1904(ZipArchiveEntry workbook)
    {
        using var content = workbook.Open();
        using var xml = XmlReader.Create(content);
        while (xml.Read())
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "workbookPr", Depth: 1 })
            {
                return xml.GetAttribute("date1904") is "1" or "true";
            }
        }

        return false;
    }

    private static bool IsUnder(ZipArchiveEntry entry, string prefix) =>
        entry.FullName.TrimStart('/').StartsWith(prefix, StringComparison.OrdinalIgnoreCase);
}
