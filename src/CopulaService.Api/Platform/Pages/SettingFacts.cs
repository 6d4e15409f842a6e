using System.Text.Json;

namespace CopulaService.Api.Platform.Pages;

/// <summary>
/// Shows a stored request's settings, under the names that the request gave them.
/// </summary>
internal static class SettingFacts
{
    public static IEnumerable<(string, string?)> Of(JsonElement settings, params string[] hidden) =>
        settings
            .EnumerateObject()
            .Where(setting => !hidden.Contains(setting.Name))
            .Select(setting => ($"Setting: {setting.Name}", Format(setting.Value)));

    private static string? Format(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.Null => null,
            JsonValueKind.Array => string.Join(", ", value.EnumerateArray().Select(Format)),
            JsonValueKind.Object => string.Join(
                ", ",
                value
                    .EnumerateObject()
                    .Where(field => field.Value.ValueKind != JsonValueKind.Null)
                    .Select(field => $"{field.Name} ({Format(field.Value)})")
            ),
            _ => value.ToString(),
        };
}
