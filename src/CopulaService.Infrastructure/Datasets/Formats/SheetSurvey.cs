using System.Globalization;
using System.Xml;

namespace CopulaService.Infrastructure.Datasets.Formats;

/// <summary>What a sheet's XML shows and the workbook library does not.</summary>
internal sealed class SheetSurvey
{
    public const int DepthOfRow = 2; // worksheet, sheetData, row

    private const int DepthInCell = DepthOfRow + 2;

    private int _row;
    private int _column;
    private int _rowsWithValues;
    private string? _type;
    private bool _awaitsValue;
    private bool _lacksAddresses;

    /// <summary>
    /// The last column that holds a value. A sheet's stated size also covers cells that are only
    /// formatted.
    /// </summary>
    public int Width { get; private set; }

    /// <summary>The last row that holds a value.</summary>
    public int LastRow { get; private set; }

    /// <summary>The rows above the last that hold no value.</summary>
    public int EmptyRows => LastRow - _rowsWithValues;

    /// <summary>
    /// Formulas that were never calculated, as programs other than spreadsheets write them.
    /// </summary>
    public int UnsavedFormulas { get; private set; }

    /// <summary>The characters that its cells take from the workbook's shared text.</summary>
    public long SharedLength { get; private set; }

    /// <summary>Whether it writes dates in ISO 8601, and not as a count of days.</summary>
    public bool HasDatesAsText { get; private set; }

    /// <summary>
    /// The library misplaces cells that have no address, and makes every empty row down to the last
    /// that is formatted.
    /// </summary>
    public bool NeedsRepair => _lacksAddresses || _row > LastRow + 1000;

    public static SheetSurvey Of(Stream sheet, List<int> sharedLengths)
    {
        using var xml = XmlReader.Create(sheet);
        var (survey, isInValue) = (new SheetSurvey(), false);
        while (xml.Read())
        {
            if (isInValue && xml.NodeType == XmlNodeType.Text)
            {
                survey._awaitsValue = false;
                if (survey._type == "s")
                {
                    survey.SharedLength += sharedLengths[
                        int.Parse(xml.Value, CultureInfo.InvariantCulture)
                    ];
                }
            }

            isInValue =
                xml
                    is {
                        NodeType: XmlNodeType.Element,
                        LocalName: "v" or "is",
                        Depth: DepthInCell
                    };
            if (isInValue)
            {
                survey.AddValue();
            }
            else
            {
                survey.Visit(xml);
            }
        }

        return survey;
    }

    /// <summary>The row's number. A row that states none follows the one before.</summary>
    public static int RowNumber(XmlReader row, int previous) =>
        row.GetAttribute("r") is { } number
            ? int.Parse(number, CultureInfo.InvariantCulture)
            : previous + 1;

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

    private void AddValue()
    {
        _rowsWithValues += _row > LastRow ? 1 : 0;
        (Width, LastRow) = (Math.Max(Width, _column), Math.Max(LastRow, _row));
    }

    private void Visit(XmlReader xml)
    {
        switch (xml.NodeType, xml.LocalName)
        {
            case (XmlNodeType.Element, "row") when xml.Depth == DepthOfRow:
                _lacksAddresses |= xml.GetAttribute("r") is null;
                (_row, _column) = (RowNumber(xml, _row), 0);
                break;
            case (XmlNodeType.Element, "c") when xml.Depth == DepthOfRow + 1:
                var address = xml.GetAttribute("r");
                _column = address is null ? _column + 1 : ColumnNumber(address);
                _type = xml.GetAttribute("t");
                _lacksAddresses |= address is null;
                HasDatesAsText |= _type == "d";
                break;
            case (XmlNodeType.Element, "f") when xml.Depth == DepthInCell:
                _awaitsValue = _type != "str";
                break;
            case (XmlNodeType.EndElement, "c") when _awaitsValue:
                (UnsavedFormulas, _awaitsValue) = (UnsavedFormulas + 1, false);
                break;
        }
    }
}
