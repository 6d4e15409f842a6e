using System.Net.Mime;
using Microsoft.Extensions.Primitives;
using Microsoft.Net.Http.Headers;

namespace CopulaService.Api.Platform.Http;

/// <summary>
/// The formats other than JSON that the Accept header asks for. A route ignores any that it does
/// not offer.
/// </summary>
/// <param name="Csv">The header names CSV, and does not prefer JSON.</param>
/// <param name="Html">It prefers HTML to both JSON and CSV.</param>
internal sealed record WantedFormats(bool Csv = false, bool Html = false)
{
    public static WantedFormats Parse(StringValues accept)
    {
        if (!MediaTypeHeaderValue.TryParseList(accept, out var entries))
        {
            return new();
        }

        var json = QualityOf(MediaTypeNames.Application.Json);
        var csv = QualityOf(MediaTypeNames.Text.Csv);
        return new(
            csv > 0 && csv >= json,
            QualityOf(MediaTypeNames.Text.Html) > Math.Max(json, csv)
        );

        // A type counts only if the header names it, and not if a wildcard covers it.
        double QualityOf(string type) =>
            entries.FirstOrDefault(entry =>
                entry.MediaType.Equals(type, StringComparison.OrdinalIgnoreCase)
            )
                is { } named
                ? named.Quality ?? 1
                : 0;
    }
}
