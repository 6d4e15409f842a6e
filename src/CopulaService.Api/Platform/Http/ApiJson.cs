using System.Numerics;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace CopulaService.Api.Platform.Http;

/// <summary>How requests and responses are spelt in JSON.</summary>
internal static class ApiJson
{
    public static JsonSerializerOptions Options { get; } =
        Frozen(Configure(new JsonSerializerOptions(JsonSerializerDefaults.Web)));

    public static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        options.NumberHandling = JsonNumberHandling.Strict;
        options.Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping;
        options.TypeInfoResolver = new DefaultJsonTypeInfoResolver
        {
            Modifiers = { RequireParametersWithoutFallback },
        };
        options.Converters.Add(
            new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false)
        );
        options.Converters.Add(new FiniteNumbers());
        options.Converters.Add(new WholeNumbers<int>());
        options.Converters.Add(new WholeNumbers<long>());
        options.Converters.Add(new WholeNumbers<ulong>());
        return options;
    }

    /// <summary>
    /// Makes the options read-only, because only then do they cache each type's metadata.
    /// </summary>
    private static JsonSerializerOptions Frozen(JsonSerializerOptions options)
    {
        options.MakeReadOnly();
        return options;
    }

    /// <summary>
    /// A record's parameter is a required field unless it is nullable or has a default.
    /// </summary>
    private static void RequireParametersWithoutFallback(JsonTypeInfo type)
    {
        foreach (var property in type.Properties)
        {
            if (
                property.Set is not null
                && property.AssociatedParameter
                    is { HasDefaultValue: false, IsNullable: false, IsMemberInitializer: false }
            )
            {
                property.IsRequired = true;
            }
        }
    }

    /// <summary>
    /// JSON has no NaN or infinity, so this writes them as null. It also refuses a number such as
    /// 1e999, which would be read as infinity.
    /// </summary>
    private sealed class FiniteNumbers : JsonConverter<double>
    {
        public override double Read(
            ref Utf8JsonReader reader,
            Type typeToConvert,
            JsonSerializerOptions options
        ) =>
            reader.TryGetDouble(out var value) && double.IsFinite(value)
                ? value
                : throw new JsonException();

        public override void Write(
            Utf8JsonWriter writer,
            double value,
            JsonSerializerOptions options
        )
        {
            if (double.IsFinite(value))
            {
                writer.WriteNumberValue(value);
            }
            else
            {
                writer.WriteNullValue();
            }
        }
    }

    /// <summary>
    /// R and Python send counts as 1e+05 or 10000.0, which the built-in reader refuses.
    /// </summary>
    private sealed class WholeNumbers<T> : JsonConverter<T>
        where T : struct, IBinaryInteger<T>
    {
        // The value is also read as a double, because a decimal would round 1e-50 to a whole 0.
        public override T Read(
            ref Utf8JsonReader reader,
            Type typeToConvert,
            JsonSerializerOptions options
        ) =>
            reader.TryGetDecimal(out var value)
            && decimal.CreateChecked(T.CreateSaturating(value)) == value
            && double.IsInteger(reader.GetDouble())
                ? T.CreateChecked(value)
                : throw new JsonException();

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            writer.WriteNumberValue(decimal.CreateChecked(value));
    }
}
