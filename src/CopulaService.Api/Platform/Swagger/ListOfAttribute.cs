using System.Reflection;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace CopulaService.Api.Platform.Swagger;

/// <summary>Documents a loosely typed field as the list that it really is.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class ListOfAttribute(Type item) : Attribute
{
    public Type Item => item;

    public sealed class Filter : ISchemaFilter
    {
        public void Apply(IOpenApiSchema schema, SchemaFilterContext context)
        {
            if (
                context.MemberInfo?.GetCustomAttribute<ListOfAttribute>() is { } list
                && schema is OpenApiSchema field
            )
            {
                field.Type = JsonSchemaType.Array;
                field.Items = context.SchemaGenerator.GenerateSchema(
                    list.Item,
                    context.SchemaRepository
                );
            }
        }
    }
}
