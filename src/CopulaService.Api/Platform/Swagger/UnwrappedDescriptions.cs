using System.Text.RegularExpressions;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace CopulaService.Api.Platform.Swagger;

/// <summary>
/// Joins the lines of each description that came from an XML comment. A comment is wrapped to fit
/// the source file, and Swagger UI would show those line breaks. Blank lines are kept.
/// </summary>
internal sealed partial class UnwrappedDescriptions : IDocumentFilter
{
    public void Apply(OpenApiDocument swaggerDoc, DocumentFilterContext context)
    {
        var types = context.SchemaRepository.Schemas.Values;
        var fields = types.SelectMany(type => type.Properties?.Values ?? []);
        var bodies = swaggerDoc
            .Paths.Values.SelectMany(path => path.Operations?.Values.AsEnumerable() ?? [])
            .SelectMany(operation => operation.RequestBody?.Content?.Values ?? [])
            .Select(content => content.Schema);
        foreach (var schema in types.Concat(fields).Concat(bodies).OfType<OpenApiSchema>())
        {
            if (schema.Description is { } text)
            {
                schema.Description = LineBreak().Replace(text, " ");
            }
        }
    }

    [GeneratedRegex(@"(?<=\S) *\r?\n *(?=\S)")]
    private static partial Regex LineBreak();
}
