using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using CopulaService.Domain.Registry;

namespace CopulaService.Api.Platform.Http;

/// <summary>Checks the numbers, texts and choices at the leaves of a request.</summary>
internal static class JsonScalars
{
    public static JsonFault? Check(JsonElement value, JsonTypeInfo type)
    {
        string? text = null;
        if (
            value.ValueKind == JsonValueKind.String
            && (text = ValidText(value, static value => value.GetString()!)) is null
        )
        {
            return JsonFault.InvalidText;
        }

        var number = 0.0;
        if (
            value.ValueKind == JsonValueKind.Number
            && !(value.TryGetDouble(out number) && double.IsFinite(number))
        )
        {
            return new("number-too-large", "The number is too large for double precision.");
        }

        if (type.Type.IsEnum && text is not null)
        {
            return Choices(type).Contains(text, StringComparer.OrdinalIgnoreCase)
                ? null
                : new(
                    "unknown-value",
                    $"{UserText.Quote(text)} is not a choice here. Give {Describe(type)}."
                );
        }

        var fits =
            type.Type == typeof(double) ? value.ValueKind == JsonValueKind.Number
            : type.Type == typeof(string) ? text is not null
            : type.Type == typeof(JsonElement)
                || (type.Kind == JsonTypeInfoKind.None && Reads(value, type));
        return fits ? null
            : IsWhole(type) && Math.Abs(number) > int.MaxValue
                ? new("number-too-large", "The number is too large for this field.")
            : new("wrong-type", $"Give {Describe(type)}, not {Describe(value)}.");
    }

    /// <summary>
    /// The text, or null if it holds invalid UTF-8, half of a surrogate pair or a NUL.
    /// </summary>
    public static string? ValidText<T>(T source, Func<T, string> read)
    {
        try
        {
            return read(source) is var text && UserText.IsStorable(text) ? text : null;
        }
        catch (InvalidOperationException)
        {
            return null;
        }
    }

    public static string Describe(JsonTypeInfo type) =>
        type switch
        {
            { Kind: JsonTypeInfoKind.Object or JsonTypeInfoKind.Dictionary } =>
                "an object in braces",
            { Kind: JsonTypeInfoKind.Enumerable } => "a list in square brackets",
            { Type.IsEnum: true } => $"one of {string.Join(", ", Choices(type))}",
            _ => Type.GetTypeCode(type.Type) switch
            {
                TypeCode.Boolean => "true or false",
                TypeCode.Double => "a number",
                TypeCode.String => "text in quotes",
                TypeCode.Int32 or TypeCode.Int64 => "a whole number",
                TypeCode.UInt64 => "a whole number that is not negative",
                _ => "a value as the API's documentation describes it",
            },
        };

    private static string Describe(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.Object => "an object",
            JsonValueKind.Array => "a list",
            JsonValueKind.String => $"the text {UserText.Quote(value.GetString())}",
            _ => UserText.Shorten(value.GetRawText()),
        };

    private static bool IsWhole(JsonTypeInfo type) =>
        type.Type == typeof(int) || type.Type == typeof(long) || type.Type == typeof(ulong);

    private static IEnumerable<string> Choices(JsonTypeInfo type) =>
        Enum.GetNames(type.Type).Select(JsonNamingPolicy.KebabCaseLower.ConvertName);

    private static bool Reads(JsonElement value, JsonTypeInfo type)
    {
        try
        {
            value.Deserialize(type);
            return true;
        }
        catch (JsonException)
        {
            return false;
        }
    }
}
