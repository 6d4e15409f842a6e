using System.Text;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace CopulaService.Infrastructure.Datasets.Formats;

/// <summary>One sheet of an Excel 97-2003 workbook.</summary>
internal static class XlsWorkbook
{
    public const string Format = "xls";

    // The library holds the workbook's shared text, which may be all of the file, and its strings.
    private const int MemoryPerByte = 3;
    private const int MostRows = 65_536;
    private const int MostColumns = 256;

    static XlsWorkbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static TableFile Open(Stream file, string? wanted, TableLimits limits) =>
        Damage.Guard(Format, () =>
        {
            limits.RequireBuffer(
                MemoryPerByte * (double)file.Length,
                "The xls workbook",
                "Save it as xlsx"
            );
            var book = OpenBook(file);
            try
            {
                var sheet = Sheets.Choose(Names(book), wanted, name => Rows(book, name));
                return new TableFile(
                    new(Format) { Sheet = sheet },
                    () => new TypedRowReader(Rows(book, sheet), firstRow: 1, Format),
                    []
                )
                {
                    Scratch = book,
                };
            }
            catch
            {
                book.Dispose();
                throw;
            }
        });

    private static IExcelDataReader OpenBook(Stream file)
    {
        try
        {
            file.Position = 0;
            return ExcelReaderFactory.CreateBinaryReader(file, new() { LeaveOpen = true });
        }
        catch (InvalidPasswordException)
        {
            throw FileFormats.Unsupported("a workbook with a password", "Save it without one.");
        }
        catch (ExcelReaderException error)
            when (error is not (CompoundDocumentException or HeaderException)
                && error.Message.Contains("'Workbook'", StringComparison.OrdinalIgnoreCase)
            )
        {
            // An xlsx workbook with a password is kept in the same kind of container.
            throw FileFormats.Unsupported(
                "a workbook with a password, or an Office document of another kind",
                "Save the table as xlsx, without a password."
            );
        }
    }

    private static List<string> Names(IExcelDataReader book)
    {
        var names = new List<string>();
        do
        {
            names.Add(book.Name);
        } while (book.NextResult());
        return names;
    }

    private static IEnumerable<TypedCell[]> Rows(IExcelDataReader book, string sheet)
    {
        book.Reset();
        while (book.Name != sheet && book.NextResult()) { }

        if (book.RowCount > MostRows || book.FieldCount > MostColumns)
        {
            throw Damage.Found(Format);
        }

        while (book.Read())
        {
            yield return
            [
                .. Enumerable
                    .Range(0, book.FieldCount)
                    .Select(cell => TypedCell.Of(book.GetValue(cell))),
            ];
        }
    }
}
