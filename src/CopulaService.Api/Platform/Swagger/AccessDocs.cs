using CopulaService.Api.Platform.Access;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace CopulaService.Api.Platform.Swagger;

/// <summary>
/// Gives Swagger UI its Authorize button, and each operation the roles that may call it.
/// </summary>
internal sealed class AccessDocs : IOperationFilter
{
    public static void AddTo(SwaggerGenOptions options)
    {
        options.AddSecurityDefinition(
            ApiKeyHandler.Name,
            new OpenApiSecurityScheme
            {
                Type = SecuritySchemeType.ApiKey,
                In = ParameterLocation.Header,
                Name = ApiKey.Header,
                Description =
                    $"A key made by the command {KeyCommand.Name}. "
                    + "None is needed while authentication is off.",
            }
        );
        options.AddSecurityDefinition(
            BearerTokens.Name,
            new OpenApiSecurityScheme
            {
                Type = SecuritySchemeType.Http,
                Scheme = "bearer",
                BearerFormat = "JWT",
                Description = "A token from the identity provider in Auth__Jwt__Authority.",
            }
        );
        options.OperationFilter<AccessDocs>();
    }

    public void Apply(OpenApiOperation operation, OperationFilterContext context)
    {
        if (
            AccessRules.For(
                context.ApiDescription.HttpMethod!,
                $"/{context.ApiDescription.RelativePath}"
            ) is
            { Roles: { } roles } rule
        )
        {
            operation.Security =
            [
                new() { [new(ApiKeyHandler.Name, context.Document)] = [] },
                new() { [new(BearerTokens.Name, context.Document)] = [] },
            ];
            var exception = rule.RolesIfProtected is { } others
                ? $"; for a protected alias, {string.Join(" or ", others)}"
                : "";
            var role = $"Role: {string.Join(" or ", roles)}{exception}.";
            operation.Description = $"{operation.Description}\n\n{role}".TrimStart();
        }
    }
}
