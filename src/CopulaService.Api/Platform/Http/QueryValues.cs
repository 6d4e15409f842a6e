using System.Globalization;
using CopulaService.Domain;
using CopulaService.Domain.Registry;
using Microsoft.AspNetCore.Http.Metadata;

namespace CopulaService.Api.Platform.Http;

/// <summary>
/// Checks and reads the query. A misspelt filter is refused, since ignoring it would give a
/// plausible wrong answer.
/// </summary>
internal static class QueryValues
{
    private static readonly string[] InstantFormats =
    [
        "yyyy-MM-dd",
        "yyyy-MM-dd'T'HH:mmK",
        "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK",
    ];

    public static void Check(HttpRequest request, RouteEndpoint endpoint)
    {
        if (!request.QueryString.HasValue)
        {
            return;
        }

        var parameters = endpoint
            .Metadata.GetOrderedMetadata<IParameterBindingMetadata>()
            .Where(parameter =>
                (parameter.HasTryParse || parameter.ParameterInfo.ParameterType == typeof(string))
                && endpoint.RoutePattern.GetParameter(parameter.Name) is null
            )
            .ToDictionary(
                parameter => ApiJson.Options.PropertyNamingPolicy!.ConvertName(parameter.Name),
                parameter => parameter.ParameterInfo.ParameterType,
                StringComparer.OrdinalIgnoreCase
            );
        foreach (var (name, values) in request.Query)
        {
            if (!parameters.TryGetValue(name, out var type))
            {
                throw Invalid(
                    UserText.Shorten(name),
                    "No such query option. This route takes "
                        + $"{string.Join(", ", parameters.Keys.DefaultIfEmpty("none"))}."
                );
            }

            if (values is not [{ Length: > 0 } value] || !UserText.IsStorable(value))
            {
                throw Invalid(name, "Give this option once, with a value in plain text.");
            }

            if (
                (Nullable.GetUnderlyingType(type) ?? type) == typeof(int)
                && !int.TryParse(value, CultureInfo.InvariantCulture, out _)
            )
            {
                throw Invalid(name, $"{UserText.Quote(value)} is not a whole number in range.");
            }

            if (
                type == typeof(double?)
                && !(
                    double.TryParse(
                        value,
                        NumberStyles.Float,
                        CultureInfo.InvariantCulture,
                        out var number
                    ) && double.IsFinite(number)
                )
            )
            {
                throw Invalid(name, $"{UserText.Quote(value)} is not a number, such as 0.9.");
            }
        }
    }

    /// <summary>
    /// Accepts only ISO 8601, because a date such as 01/02/2026 has two meanings. A time without an
    /// offset is UTC.
    /// </summary>
    public static DateTime? Instant(string? text, string name)
    {
        if (text is null)
        {
            return null;
        }

        // An offset's plus sign arrives as a space unless the caller escaped it.
        return DateTimeOffset.TryParseExact(
            text.Replace(' ', '+'),
            InstantFormats,
            CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal,
            out var instant
        )
            ? instant.UtcDateTime
            : throw Invalid(
                name,
                $"{UserText.Quote(text)} is not a date or time. "
                    + "Write it as 2026-03-31 or 2026-03-31T17:00:00Z."
            );
    }

    public static ProblemException Invalid(string name, string reason) =>
        ProblemException.Malformed("invalid-query", name, reason);
}
