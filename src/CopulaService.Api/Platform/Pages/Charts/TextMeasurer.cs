using OxyPlot;

namespace CopulaService.Api.Platform.Pages.Charts;

/// <summary>
/// Estimates the size of text generously. The reader's browser picks the font, and OxyPlot's own
/// estimate is too narrow for most fonts.
/// </summary>
internal sealed class TextMeasurer() : PdfRenderContext(1, 1, OxyColors.White)
{
    public override OxySize MeasureText(
        string text,
        string fontFamily,
        double fontSize,
        double fontWeight
    ) => new(fontSize * (text ?? "").Sum(WidthInEms), 1.15 * fontSize);

    private static double WidthInEms(char character) =>
        character switch
        {
            ' ' or '.' or ',' or '·' or 'i' or 'j' or 'l' or 'f' or 't' or 'r' => 0.38,
            'm' or 'w' or 'M' or 'W' or >= '\u2000' => 1,
            _ => char.IsLower(character) || char.IsDigit(character) || character == '_'
                ? 0.64
                : 0.8,
        };
}
