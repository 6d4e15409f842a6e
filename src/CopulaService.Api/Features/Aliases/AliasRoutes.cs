using CopulaService.Api.Platform.Access;
using CopulaService.Api.Platform.Http;
using CopulaService.Api.Platform.Swagger;
using CopulaService.Domain.Registry;

namespace CopulaService.Api.Features.Aliases;

internal static class AliasRoutes
{
    public static void MapAliases(this IEndpointRouteBuilder routes)
    {
        var alias = routes
            .MapGroup("/v1/models/{name}/aliases/{alias}")
            .WithTags("Registry")
            .WithParameter("alias", "The alias: neither a number nor 'latest'.", "production");
        alias
            .MapPut("", MoveAsync)
            .WithName("MoveAlias")
            .WithSummary("Point an alias at a version")
            .WithDescription(
                "With `expectedVersion`, answers 409 if someone else has moved the alias first."
            )
            .WithExample("""{"version": 1, "reason": "Approved by the pricing committee"}""");
        alias
            .MapGet("", GetAsync)
            .WithName("GetAlias")
            .WithSummary("Show where an alias points, or pointed")
            .WithParameter(
                "asOf",
                "An instant in ISO 8601, such as 2026-03-31T17:00:00Z. Now by default."
            );
    }

    private static Task<AliasTarget> MoveAsync(
        string name,
        string alias,
        AliasMove move,
        Caller caller,
        ProtectedAliases protectedAliases,
        IModelRegistry registry,
        CancellationToken cancellation
    ) =>
        registry.MoveAliasAsync(
            name,
            alias,
            move,
            new(caller.Name),
            caller.IsAuthenticated && protectedAliases.Contains(alias),
            cancellation
        );

    private static Task<AliasTarget> GetAsync(
        string name,
        string alias,
        string? asOf,
        IModelRegistry registry,
        CancellationToken cancellation
    ) => registry.GetAliasAsync(name, alias, QueryValues.Instant(asOf, nameof(asOf)), cancellation);
}
