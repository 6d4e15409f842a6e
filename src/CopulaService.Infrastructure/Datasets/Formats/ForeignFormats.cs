using System.Text;
using System.Text.RegularExpressions;

namespace CopulaService.Infrastructure.Datasets.Formats;

/// <summary>Formats that are not read, each refused by its name with a way to export it.</summary>
internal static class ForeignFormats
{
    private const string FromR =
        "In R, export the table with write.csv(x, \"losses.csv\", row.names = FALSE).";
    private const string FromSas = "In SAS, export the table with PROC EXPORT and DBMS=CSV.";
    private const string Unpack = "Unpack it, and send the table alone or in gzip or zip.";
    private const string FromDatabase = "Export one table or query from it as CSV.";

    // Each pattern is of the file's first bytes, read as Latin-1.
    private static readonly (string Pattern, string Name, string Advice)[] All =
    [
        (
            @"X\n\0\0\0[\x02\x03]|B\n[\x02\x03]\0\0\0|A\r?\n[23]\r?\n\d{6}\r?\n\d{6}\r?\n",
            "R data (rds)",
            FromR
        ),
        (@"RD[XAB][23]\r?\n", "R data (RData)", FromR),
        (
            @"ARROW1\0|FEA1\0|\xFF{4}..\0\0\x10\0\0\0",
            "Feather (Arrow)",
            "Export it with write_parquet in R, or to_parquet in pandas."
        ),
        (@"\0{12}\xC2\xEA\x81[\x60\x63]", "a SAS data set (sas7bdat)", FromSas),
        (@"HEADER RECORD\*{7}LIB|\*\*COMPRESSED\*\*", "a SAS transport file (xpt)", FromSas),
        (
            @"<stata_dta>|[\x68\x69\x6C\x6E-\x73][\x01\x02]\x01[\0\x01]",
            "Stata data (dta)",
            "In Stata, export it with: export delimited losses.csv"
        ),
        (@"\$FL[23]@", "SPSS data (sav)", "In SPSS, choose File, Export, CSV Data."),
        (
            @"\x80[\x04\x05]\x95|\x80[\x02\x03]c",
            "a Python pickle",
            "Export it with to_csv or to_parquet in pandas."
        ),
        (@"\x93NUMPY", "a NumPy array", "Export it with numpy.savetxt, under a header."),
        (@"MATLAB \d\.\d MAT-file", "MATLAB data", "In MATLAB, export it with writetable."),
        (@"\x89HDF", "HDF5", "Export the table as CSV or Parquet."),
        (@"Obj\x01", "Avro", "Export the table as CSV or Parquet."),
        (@"ORC[\0-\x08\x11]|ORC\n.\0|ORC.\0\0", "ORC", "Export the table as CSV or Parquet."),
        (
            @"PARE[\0-\x08\x0E-\x1F]|PARE.{1,3}\0",
            "Parquet with encryption",
            "Write it again without encryption."
        ),
        (@"SQLite format 3\0", "a SQLite database", FromDatabase),
        (@".{8}DUCK.\0", "a DuckDB database", FromDatabase),
        (@"\0\x01\0\0Standard (Jet|ACE) DB", "an Access database", FromDatabase),
        (@"\xFD7zXZ\0", "compressed with xz", $"{Unpack} If it is R data: {FromR}"),
        (@"BZh\d1AY&SY", "compressed with bzip2", $"{Unpack} If it is R data: {FromR}"),
        (@"\x28\xB5\x2F\xFD", "compressed with Zstandard", Unpack),
        (@"7z\xBC\xAF", "a 7z archive", Unpack),
        (@"Rar!\x1A", "a RAR archive", Unpack),
        (@".{257}ustar[\0 ][0 ][0\0]", "a tar archive", Unpack),
        (@"\x1F\x8B", "compressed twice", Unpack),
        (
            @"%PDF-",
            "a PDF document",
            "Save the table as CSV or xlsx from the program that made it."
        ),
        (@"\x89PNG|\xFF\xD8\xFF", "a picture", "Send the table itself, as CSV or xlsx."),
        (
            @"(\xEF\xBB\xBF)?\s*<(?i:\?xml |!doctype html|html[ >]|table[ >])",
            "HTML or XML, whatever its name",
            "Open it in a spreadsheet, and save it as xlsx or CSV."
        ),
    ];

    private static readonly Regex[] Starts = Array.ConvertAll(All, format => new Regex(
        $@"\A(?:{format.Pattern})",
        RegexOptions.Singleline
    ));

    public static void Refuse(byte[] firstBytes)
    {
        var text = Encoding.Latin1.GetString(firstBytes);
        var found = Array.FindIndex(Starts, start => start.IsMatch(text));
        if (found >= 0)
        {
            throw FileFormats.Unsupported(All[found].Name, All[found].Advice);
        }
    }
}
