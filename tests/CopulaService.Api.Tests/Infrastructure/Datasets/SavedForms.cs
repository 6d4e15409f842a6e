using System.Globalization;
using System.Text;

namespace CopulaService.Api.Tests.Infrastructure.Datasets;

/// <summary>One table of losses, in each of the forms that people save it in.</summary>
internal static class SavedForms
{
    private static readonly string Clean = Encoding.UTF8.GetString(Uploads.Fixture("losses.csv"));
    private static readonly string[][] Rows =
    [
        .. Clean.TrimEnd().Split('\n').Select(line => line.Split(',')),
    ];
    private static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(
        1252
    )!;

    /// <summary>
    /// Each form's file, the query that it needs, and the codes of the warnings that it earns.
    /// </summary>
    public static Dictionary<string, Form> All { get; } =
        new()
        {
            ["clean"] = new(Clean),
            ["UTF-8 with a mark"] = new(Marked(Encoding.UTF8, Clean)),
            ["Excel's Unicode text"] = new(
                Marked(Encoding.Unicode, Text("\t").ReplaceLineEndings("\r\n"))
            ),
            ["UTF-16 big-endian"] = new(Marked(Encoding.BigEndianUnicode, Clean)),
            ["UTF-16 with no mark"] = new(Encoding.Unicode.GetBytes(Clean)),
            ["Windows-1252 pounds"] = new(
                Windows1252.GetBytes(Text(",", x => $"\"£{Grouped(x, ",", ".")}\"")),
                "",
                "encoding-assumed"
            ),
            ["Windows-1252 euros"] = new(
                Windows1252.GetBytes(Text(";", x => $"{Grouped(x, ".", ",")} €")),
                "?encoding=windows-1252"
            ),
            ["CR line endings"] = new(Clean.ReplaceLineEndings("\r")),
            ["no last line ending"] = new(Clean.TrimEnd()),
            ["semicolons"] = new(Text(";")),
            ["bars"] = new(Text("|")),
            ["sep= line"] = new("sep=;\r\n" + Text(";")),
            ["decimal commas"] = new(Text(";").Replace('.', ',')),
            ["quoted decimal commas"] = new(Text(",", x => $"\"{Grouped(x, "", ",")}\"")),
            ["thousands by no-break space"] = new(Text(";", x => Grouped(x, "\u202F", ","))),
            ["thousands by apostrophe"] = new(Text(";", x => $"CHF {Grouped(x, "'", ".")}")),
            ["exponents"] = new(
                Text(",", x => x.ToString("0.000000000E+00", CultureInfo.InvariantCulture))
            ),
            ["line breaks in quotes"] = new(
                Lines(
                    (row, i) =>
                        $"{(i == 0 ? "note" : "\"a; \"\"b\"\",\r\nc\"")},{string.Join(',', row)}"
                )
            ),
            ["titles"] = new("Home losses, gross\nRun on,1 May\n\n" + Clean, "", "title-rows"),
            ["titles padded by Excel"] = new(
                "Home losses;;;\n;;;\n" + Text(";").Replace('.', ','),
                "",
                "title-rows"
            ),
            ["a row of group names"] = new("key,years,water,heat\n" + Clean, "?headerRow=2"),
            ["blank rows and columns"] = new(
                Lines((row, i) => string.Join(',', row) + (i == 7 ? ",,\n,,,,,\n" : ",,")),
                "",
                "blank-rows"
            ),
            ["R's row names"] = new(
                Lines((row, i) => $"\"{(i == 0 ? "" : $"{i}")}\",{string.Join(',', row)}")
            ),
            ["spaces and capitals"] = new(
                Lines((row, _) => $" {string.Join(" , ", row).ToUpperInvariant()} ")
            ),
            ["a totals row"] = new(Clean + $"Total,{Sum(1)},{Sum(2)},{Sum(3)}\n", "", "totals-row"),
            ["a totals row with no label"] = new(
                Clean + $",,{Sum(2)},{Sum(3)}\n",
                "",
                "totals-row"
            ),
            ["gzip"] = new(Uploads.Gzip(Encoding.UTF8.GetBytes(Clean))),
            ["gzip in two members"] = new([
                .. new[] { Clean[..999], Clean[999..] }.SelectMany(x =>
                    Uploads.Gzip(Encoding.UTF8.GetBytes(x))
                ),
            ]),
            ["JSON array"] = new($"[\n{string.Join(",\n", Records(""))}\n]"),
            ["JSON lines"] = new(string.Join('\n', Records(""))),
            ["JSON of strings in UTF-16"] = new(
                Marked(Encoding.Unicode, $"[{string.Join(',', Records("\""))}]")
            ),
            ["xlsx"] = new(Uploads.Fixture("plain.xlsx")),
            ["xlsx with shared text"] = new(Uploads.Fixture("shared.xlsx")),
            ["xlsx in gzip"] = new(Uploads.Gzip(Uploads.Fixture("plain.xlsx"))),
            ["xlsx report"] = new(Uploads.Fixture("report.xlsx"), "", "title-rows totals-row"),
            ["xlsx sheet by name"] = new(Uploads.Fixture("sheets.xlsx"), "?sheet=2026"),
            ["xlsx with pasted text"] = new(
                Uploads.Fixture("sheets.xlsx"),
                "?sheet=pasted&decimal=comma"
            ),
            ["Parquet doubles"] = new(Uploads.Fixture("double.parquet")),
            ["Parquet decimals"] = new(Uploads.Fixture("decimal.parquet")),
            ["Parquet floats"] = new(Uploads.Fixture("float.parquet")),
        };

    private static byte[] Marked(Encoding encoding, string text) =>
        [.. encoding.Preamble, .. encoding.GetBytes(text)];

    private static decimal Number(string cell) => decimal.Parse(cell, CultureInfo.InvariantCulture);

    private static decimal Sum(int column) => Rows[1..].Sum(row => Number(row[column]));

    private static string Grouped(decimal amount, string thousands, string mark) =>
        amount.ToString(
            "N2",
            new NumberFormatInfo { NumberGroupSeparator = thousands, NumberDecimalSeparator = mark }
        );

    private static string Lines(Func<string[], int, string> line) =>
        string.Join('\n', Rows.Select(line)) + "\n";

    private static string Text(string delimiter, Func<decimal, string>? spell = null) =>
        Lines(
            (row, index) =>
                string.Join(
                    delimiter,
                    row.Select(
                        (cell, column) =>
                            index == 0 || column == 0 || spell is null ? cell : spell(Number(cell))
                    )
                )
        );

    private static IEnumerable<string> Records(string quote) =>
        Rows[1..]
            .Select(row =>
                "{"
                + string.Join(
                    ", ",
                    row.Select(
                        (cell, i) =>
                            $"\"{Rows[0][i]}\": " + (i == 0 ? $"\"{cell}\"" : quote + cell + quote)
                    )
                )
                + "}"
            );

    internal sealed record Form(byte[] File, string Query = "", string Warnings = "")
    {
        public Form(string text, string query = "", string warnings = "")
            : this(Encoding.UTF8.GetBytes(text), query, warnings) { }
    }
}
