using System.IO.Compression;
using System.IO.Hashing;
using CopulaService.Domain;

namespace CopulaService.Infrastructure.Datasets.Formats;

/// <summary>
/// What the workbook library does not check: sizes, checksums, and cells that it would misread
/// without a word.
/// </summary>
internal sealed record WorkbookArchive(
    int Width,
    bool HasChartSheets,
    IReadOnlyList<Warning> Warnings
)
{
    // Shared text is held as UTF-16 strings in a dictionary, which takes about this many times the
    // size of its XML.
    private const int MemoryPerByte = 3;
    private const string SharedText = "xl/sharedStrings.xml";

    private static readonly string[] PartsReadWhole =
    [
        SharedText,
        "xl/styles.xml",
        "xl/workbook.xml",
    ];

    public static WorkbookArchive Check(Stream file, TableLimits limits)
    {
        using var zip = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true);
        if (zip.GetEntry("xl/workbook.xml") is null)
        {
            throw FileFormats.Unsupported("a zip archive, but not an xlsx workbook");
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
            using var content = entry.Open();
            var checksum = new Crc32();
            checksum.Append(content);
            if (checksum.GetCurrentHashAsUInt32() != entry.Crc32)
            {
                throw Damage.Found(Workbook.Format);
            }
        }

        using var sharedText = whole.Find(entry => IsUnder(entry, SharedText))?.Open();
        var sharedLengths = sharedText is null ? [] : SheetSurvey.SharedLengths(sharedText);
        var surveys = sheets.ConvertAll(sheet =>
        {
            using var content = sheet.Open();
            return SheetSurvey.Of(content, sharedLengths);
        });
        limits.RequireBytes(surveys.Max(sheet => sheet.SharedLength));
        var (width, unsaved) = (
            surveys.Max(sheet => sheet.Width),
            surveys.Sum(sheet => sheet.UnsavedFormulas)
        );
        return new(
            Math.Max(1, width),
            zip.Entries.Any(entry => IsUnder(entry, "xl/chartsheets/")),
            unsaved == 0
                ? []
                :
                [
                    new(
                        "formulas-without-values",
                        $"{unsaved} of the workbook's formulas have no saved value, and are read "
                            + "as missing. Open it in Excel and save it again."
                    ),
                ]
        );
    }

    private static bool IsUnder(ZipArchiveEntry entry, string prefix) =>
        entry.FullName.TrimStart('/').StartsWith(prefix, StringComparison.OrdinalIgnoreCase);
}
