using System.Text.Json;
using CopulaService.Api.Platform.Http;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace CopulaService.Api.Platform.Swagger;

/// <summary>
/// Marks fields as required or nullable exactly as the request check treats them. It also states
/// their defaults, because a generated client would otherwise send 0 for a number that its user
/// left out.
/// </summary>
internal sealed class FieldRules : ISchemaFilter
{
    public void Apply(IOpenApiSchema schema, SchemaFilterContext context)
    {
        if (schema is not OpenApiSchema { Properties.Count: > 0 } fields)
        {
            return;
        }

        var properties = ApiJson.Options.GetTypeInfo(context.Type).Properties;
        fields.Required = properties
            .Where(property => property.IsRequired)
            .Select(property => property.Name)
            .ToHashSet();
        foreach (var property in properties)
        {
            if (
                fields.Properties.TryGetValue(property.Name, out var found)
                && found is OpenApiSchema field
            )
            {
                var types =
                    (field.Type ?? 0) & ~JsonSchemaType.Null
                    | (property.IsGetNullable ? JsonSchemaType.Null : 0);
                field.Type = types == 0 ? null : types;
                if (
                    property.AssociatedParameter is
                    { HasDefaultValue: true, DefaultValue: { } value }
                )
                {
                    field.Default = JsonSerializer.SerializeToNode(
                        value,
                        property.PropertyType,
                        ApiJson.Options
                    );
                }
            }
        }
    }
}
