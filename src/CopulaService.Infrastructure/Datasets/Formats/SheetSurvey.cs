using System.Globalization;
using System.Xml;

namespace CopulaService.Infrastructure.Datasets.Formats;

/// <summary>What a sheet's XML shows and the workbook library does not.</summary>
/// <param name="Width">
/// The last column that holds a value. A sheet's stated size also covers cells that are only
/// formatted.
/// </param>
/// <param name="UnsavedFormulas">
/// Formulas that were never calculated, as programs other than spreadsheets write them.
/// </param>
/// <param name="SharedLength">
/// The characters that its cells take from the workbook's shared text.
/// </param>
internal sealed record SheetSurvey(int Width, int UnsavedFormulas, long SharedLength)
{
    private const int DepthInCell = 4; // worksheet, sheetData, row, c

    public static SheetSurvey Of(Stream sheet, List<int> sharedLengths)
    {
        using var xml = XmlReader.Create(sheet);
        var (width, column, unsaved, shared, type, awaitsValue, inValue) = (
            0,
            0,
            0,
            0L,
            "",
            false,
            false
        );
        bool? haveAddresses = null;
        while (xml.Read())
        {
            if (inValue && xml.NodeType == XmlNodeType.Text)
            {
                awaitsValue = false;
                shared +=
                    type == "s"
                        ? sharedLengths[int.Parse(xml.Value, CultureInfo.InvariantCulture)]
                        : 0;
            }

            inValue = false;
            switch (xml.NodeType, xml.LocalName)
            {
                case (XmlNodeType.Element, "dimension"):
                    haveAddresses = true;
                    break;
                case (XmlNodeType.Element, "row"):
                    column = 0;
                    break;
                case (XmlNodeType.Element, "c"):
                    // The library counts columns only if no cell has an address and the sheet
                    // states no size. Else it piles cells up.
                    var address = xml.GetAttribute("r");
                    if (address is not null != (haveAddresses ??= address is not null))
                    {
                        throw FileFormats.Unsupported(
                            "a workbook that leaves out cell addresses, until Excel saves it again"
                        );
                    }

                    (column, type) = (
                        address is null ? column + 1 : ColumnNumber(address),
                        xml.GetAttribute("t")
                    );
                    break;
                case (XmlNodeType.Element, "f") when xml.Depth == DepthInCell:
                    awaitsValue = type != "str";
                    break;
                case (XmlNodeType.Element, "v" or "is") when xml.Depth == DepthInCell:
                    (inValue, width) = (true, Math.Max(width, column));
                    break;
                case (XmlNodeType.EndElement, "c") when awaitsValue:
                    (unsaved, awaitsValue) = (unsaved + 1, false);
                    break;
            }
        }

        return new(width, unsaved, shared);
    }

    /// <summary>The length of each entry in a workbook's shared text.</summary>
    public static List<int> SharedLengths(Stream sharedText)
    {
        using var xml = XmlReader.Create(sharedText);
        var lengths = new List<int>();
        while (xml.Read())
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "si" })
            {
                lengths.Add(0);
            }
            else if (
                xml.NodeType
                    is XmlNodeType.Text
                        or XmlNodeType.CDATA
                        or XmlNodeType.SignificantWhitespace
                && lengths.Count > 0
            )
            {
                lengths[^1] += xml.Value.Length;
            }
        }

        return lengths;
    }

    /// <summary>1 for A or A7, and 28 for AB.</summary>
    public static int ColumnNumber(string address)
    {
        var number = 0;
        for (
            var index = 0;
            index < Math.Min(3, address.Length) && char.IsAsciiLetter(address[index]);
            index++
        )
        {
            number = (26 * number) + char.ToUpperInvariant(address[index]) - 'A' + 1;
        }

        return number;
    }
}
