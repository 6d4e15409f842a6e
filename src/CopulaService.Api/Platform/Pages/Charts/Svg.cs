using System.Xml.Linq;
using OxyPlot;

namespace CopulaService.Api.Platform.Pages.Charts;

/// <summary>
/// A picture that OxyPlot drew. It is parsed and rewritten as XML on its way into a page, so a
/// user's text in it cannot become markup.
/// </summary>
internal sealed class Svg(string exported, double width, double height)
{
    public static Svg Of(PlotModel plot, int width, int height) =>
        new(
            SvgExporter.ExportToString(plot, width, height, isDocument: false, new TextMeasurer()),
            width,
            height
        );

    /// <summary>
    /// Makes a name safe for OxyPlot to draw. XML cannot hold U+FFFE or U+FFFF, and OxyPlot reads a
    /// brace after _ or ^ as the start of a subscript or superscript.
    /// </summary>
    public static string Label(string name, int maxLength) =>
        Wording
            .Shorten(name, maxLength)
            .Replace('\uFFFE', '\uFFFD')
            .Replace('\uFFFF', '\uFFFD')
            .Replace("{", "\u200B{", StringComparison.Ordinal);

    /// <param name="number">
    /// A number that is unique in the page. It is added to each id, because every picture numbers
    /// its clipping paths from 1.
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

            // The page's Content Security Policy forbids style attributes, so each style property
            // becomes the SVG attribute of the same name.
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
