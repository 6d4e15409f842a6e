using System.Text.Json;
using CopulaService.Api.Platform.Http;
using CopulaService.Domain.Registry;

namespace CopulaService.Api.Kinds;

/// <summary>Reads the JSON that a fit stored beside its version.</summary>
internal static class StoredJson
{
    public static T? EvidenceOf<T>(this ModelVersion version) =>
        version.Evidence is null
            ? default
            : JsonSerializer.Deserialize<T>(version.Evidence, ApiJson.Options);

    /// <summary>The fit's <c>settings</c>; an empty object if there was no fit.</summary>
    public static JsonElement SettingsOf(ModelVersion? version) =>
        version?.Fit is { } fit
            ? JsonElement.Parse(fit).GetProperty("settings")
            : JsonElement.Parse("{}");

    /// <summary>Whether a vine was fitted with its years' shocks divided out.</summary>
    public static bool IsNetOfYears(this ModelVersion version) =>
        SettingsOf(version).Setting<string>("year") is not null;

    public static T? Setting<T>(this JsonElement settings, string name) =>
        settings.TryGetProperty(name, out var value)
            ? value.Deserialize<T>(ApiJson.Options)
            : default;
}
