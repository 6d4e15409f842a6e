using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using CopulaService.Domain;
using CopulaService.Domain.Registry;

namespace CopulaService.Api.Platform.Http;

/// <summary>
/// Checks JSON against the type that it will be read as, with errors that name the field and say
/// what it takes. The serializer is not enough: its errors speak of .NET types, and it lets nulls
/// into lists and dictionaries.
/// </summary>
internal static class JsonShape
{
    private static readonly JsonTypeInfo Anything = ApiJson.Options.GetTypeInfo(
        typeof(JsonElement)
    );

    public static void Require(JsonElement value, Type type)
    {
        if (Check(value, ApiJson.Options.GetTypeInfo(type), nullable: false) is { } fault)
        {
            throw ProblemException.Malformed(
                fault.Code,
                fault.Path.Length == 0 ? null : fault.Path.TrimStart('.'),
                fault.Reason
            );
        }
    }

    private static JsonFault? Check(JsonElement value, JsonTypeInfo type, bool nullable)
    {
        if (value.ValueKind == JsonValueKind.Null)
        {
            return nullable
                ? null
                : new(
                    "null-not-allowed",
                    $"Null is not allowed here. Give {JsonScalars.Describe(type)}."
                );
        }

        if (Nullable.GetUnderlyingType(type.Type) is { } underlying)
        {
            type = ApiJson.Options.GetTypeInfo(underlying);
        }

        return (type.Kind, value.ValueKind) switch
        {
            (JsonTypeInfoKind.Object, JsonValueKind.Object) => CheckFields(value, type),
            (JsonTypeInfoKind.Dictionary, JsonValueKind.Object) => CheckEntries(
                value,
                ApiJson.Options.GetTypeInfo(type.ElementType!)
            ),
            (JsonTypeInfoKind.Enumerable, JsonValueKind.Array) => CheckItems(
                value,
                ApiJson.Options.GetTypeInfo(type.ElementType!)
            ),
            (_, JsonValueKind.Object) when type == Anything => CheckEntries(value, Anything),
            (_, JsonValueKind.Array) when type == Anything => CheckItems(value, Anything),
            _ => JsonScalars.Check(value, type),
        };
    }

    private static JsonFault? CheckFields(JsonElement value, JsonTypeInfo type)
    {
        var fields = type.Properties;
        Span<bool> given = stackalloc bool[fields.Count];
        foreach (var property in value.EnumerateObject())
        {
            if (NameOf(property) is not { } name)
            {
                return JsonFault.InvalidText;
            }

            var index = 0;
            while (
                index < fields.Count
                && !(
                    IsSettable(fields[index])
                    && name.Equals(fields[index].Name, StringComparison.OrdinalIgnoreCase)
                )
            )
            {
                index++;
            }

            var fault =
                index == fields.Count ? Unknown(type)
                : given[index] ? JsonFault.Duplicate
                : Check(
                    property.Value,
                    ApiJson.Options.GetTypeInfo(fields[index].PropertyType),
                    fields[index].IsSetNullable
                );
            if (fault is not null)
            {
                return fault.In(name);
            }

            given[index] = true;
        }

        for (var index = 0; index < fields.Count; index++)
        {
            if (fields[index].IsRequired && !given[index])
            {
                return new JsonFault("missing-field", "This field is required.").In(
                    fields[index].Name
                );
            }
        }

        return null;
    }

    private static JsonFault? CheckEntries(JsonElement value, JsonTypeInfo entryType)
    {
        var keys = new HashSet<string>();
        var nullable = TakesNull(entryType);
        foreach (var entry in value.EnumerateObject())
        {
            if (NameOf(entry) is not { } key)
            {
                return JsonFault.InvalidText;
            }

            if (
                (keys.Add(key) ? Check(entry.Value, entryType, nullable) : JsonFault.Duplicate) is
                { } fault
            )
            {
                return fault.In(key);
            }
        }

        return null;
    }

    private static JsonFault? CheckItems(JsonElement value, JsonTypeInfo itemType)
    {
        var index = 0;
        var nullable = TakesNull(itemType);
        foreach (var item in value.EnumerateArray())
        {
            if (Check(item, itemType, nullable) is { } fault)
            {
                return fault with { Path = $"[{index}]{fault.Path}" };
            }

            index++;
        }

        return null;
    }

    private static bool TakesNull(JsonTypeInfo element) =>
        element == Anything || Nullable.GetUnderlyingType(element.Type) is not null;

    private static bool IsSettable(JsonPropertyInfo field) =>
        field.Set is not null || field.AssociatedParameter is not null;

    private static JsonFault Unknown(JsonTypeInfo type) =>
        new(
            "unknown-field",
            "No such field. The fields here are "
                + string.Join(", ", type.Properties.Where(IsSettable).Select(field => field.Name))
                + "."
        );

    private static string? NameOf(JsonProperty property) =>
        JsonScalars.ValidText(property, static property => property.Name);
}

/// <summary>
/// What is wrong with a JSON value. The path is built only as a fault returns up the recursion, so
/// a valid request spends no time on paths.
/// </summary>
internal sealed record JsonFault(string Code, string Reason, string Path = "")
{
    public static readonly JsonFault Duplicate = new(
        "duplicate-field",
        "This field is given twice. Give it once."
    );

    public static readonly JsonFault InvalidText = new(
        "invalid-text",
        UserText.Unstorable(null).Reason
    );

    public JsonFault In(string field) => this with { Path = $".{UserText.Shorten(field)}{Path}" };
}
