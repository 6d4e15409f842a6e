using CopulaService.Domain;

namespace CopulaService.Api.Platform.Pages;

/// <summary>The part of a report that lists its warnings.</summary>
internal static class WarningSection
{
    public static Section Of(IReadOnlyList<Warning> warnings) =>
        new(
            "Warnings",
            warnings.Count == 0
                ? [new Paragraph("None.")]
                : [.. warnings.Select(warning => new Notice(warning.Code, warning.Message))]
        );
}
