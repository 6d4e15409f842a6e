using System.Globalization;
using System.IO.Compression;
using System.Xml;

namespace CopulaService.Infrastructure.Datasets.Formats;

/// <summary>
/// Rewrites a valid workbook in the form that the library needs: every row and cell with its
/// address, and no row below the last value.
/// </summary>
internal static class SheetRepair
{
    public static FileStream Rewrite(ZipArchive zip, Dictionary<string, SheetSurvey> sheets)
    {
        var file = ScratchFile.Create();
        try
        {
            using var copy = new ZipArchive(file, ZipArchiveMode.Create, leaveOpen: true);
            foreach (var entry in zip.Entries)
            {
                using var source = entry.Open();
                using var target = copy.CreateEntry(entry.FullName, CompressionLevel.Fastest)
                    .Open();
                if (sheets.GetValueOrDefault(entry.FullName) is { NeedsRepair: true } sheet)
                {
                    RewriteSheet(source, target, sheet);
                }
                else
                {
                    source.CopyTo(target);
                }
            }

            return file;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    private static void RewriteSheet(Stream source, Stream target, SheetSurvey survey)
    {
        using var xml = XmlReader.Create(source);
        using var copy = XmlWriter.Create(
            target,
            new() { NewLineHandling = NewLineHandling.Entitize }
        );
        xml.MoveToContent();
        var space = xml.NamespaceURI;
        copy.WriteStartElement("worksheet", space);
        copy.WriteStartElement("dimension", space);
        copy.WriteAttributeString(
            "ref",
            $"A1:{Letters(Math.Max(1, survey.Width))}{Math.Max(1, survey.LastRow)}"
        );
        copy.WriteEndElement();
        copy.WriteStartElement("sheetData", space);
        var row = 0;
        while (
            xml.ReadToFollowing("row", space)
            && (row = SheetSurvey.RowNumber(xml, row)) <= survey.LastRow
        )
        {
            copy.WriteStartElement("row", space);
            copy.WriteAttributeString("r", row.ToString(CultureInfo.InvariantCulture));
            using var cells = xml.ReadSubtree();
            for (var column = 0; cells.ReadToFollowing("c", space); )
            {
                column = cells.GetAttribute("r") is { } address
                    ? SheetSurvey.ColumnNumber(address)
                    : column + 1;
                CopyCell(cells, copy, $"{Letters(column)}{row}");
            }

            copy.WriteEndElement();
        }

        copy.WriteEndDocument();
    }

    private static void CopyCell(XmlReader cell, XmlWriter copy, string address)
    {
        copy.WriteStartElement("c", cell.NamespaceURI);
        copy.WriteAttributeString("r", address);
        foreach (var name in (string[])["s", "t"])
        {
            if (cell.GetAttribute(name) is { } value)
            {
                copy.WriteAttributeString(name, value);
            }
        }

        if (!cell.IsEmptyElement)
        {
            var depth = cell.Depth;
            cell.Read();
            while (cell.Depth > depth)
            {
                copy.WriteNode(cell, defattr: false);
            }
        }

        copy.WriteEndElement();
    }

    /// <summary>A for 1, and AB for 28.</summary>
    private static string Letters(int column) =>
        column == 0 ? "" : Letters((column - 1) / 26) + (char)('A' + (column - 1) % 26);
}
