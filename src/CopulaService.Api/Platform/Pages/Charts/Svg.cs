using System.Xml.Linq;

namespace CopulaService.Api.Platform.Pages.Charts;

/// <summary>
/// A picture that OxyPlot wrote. It reaches a page only through an XML parser and writer, so its
/// text stays text.
/// </summary>
internal sealed class Svg(string exported, double width, double height)
{
    /// <summary>
    /// A name as OxyPlot can take it: XML has no U+FFFE or U+FFFF, and a brace after _ or ^ would
    /// start a formula.
    /// </summary>
    public static string Label(string name, int most) =>
        Wording
            .Shorten(name, most)
            .Replace('\uFFFE', '\uFFFD')
            .Replace('\uFFFF', '\uFFFD')
            .Replace("{", "\u200B{", StringComparison.Ordinal);

    /// <param name="number">
    /// Unique in the page, because every export numbers its clipping paths from 1.
    /// </param>
    public string Markup(int number, string description)
    {
        var root = XElement.Parse(exported);
        foreach (var element in root.Descendants())
        {
            element.Attribute("id")?.Value += $"-{number}";
            element
                .Attribute("clip-path")
                ?.Value = element
                    .Attribute("clip-path")!
                    .Value.Replace(")", $"-{number})", StringComparison.Ordinal);

            // The page's policy forbids style attributes, and SVG has a plain attribute for each
            // property.
            foreach (
                var property in element
                    .Attribute("style")
                    ?.Value.Split(';', StringSplitOptions.RemoveEmptyEntries)
                    ?? []
            )
            {
                var parts = property.Split(':', 2, StringSplitOptions.TrimEntries);
                element.SetAttributeValue(parts[0], parts[1]);
            }

            element.SetAttributeValue("style", null);
        }

        root.SetAttributeValue("width", width);
        root.SetAttributeValue("height", height);
        root.SetAttributeValue("viewBox", $"0 0 {width} {height}");
        root.SetAttributeValue("role", "img");
        root.SetAttributeValue("aria-label", Label(description, 200));
        return root.ToString(SaveOptions.DisableFormatting);
    }
}
