using CopulaService.Api.Platform.Access;
using CopulaService.Api.Platform.Hosting;
using CopulaService.Api.Platform.Swagger;
using CopulaService.Api.Platform.Versions;
using CopulaService.Domain.Registry;
using Microsoft.AspNetCore.Http.HttpResults;

namespace CopulaService.Api.Features.Models;

internal static class ImportRoutes
{
    public static void MapImports(this IEndpointRouteBuilder routes) =>
        routes
            .MapPost("/v1/models/{name}/versions", ImportAsync)
            .WithName("ImportVersion")
            .WithTags("Registry")
            .WithSummary("Import a model as a new version")
            .WithParameter("name", "The model's name. A new name starts at version 1.", "weather")
            .WithExample(
                """
                {"description": "Flood and storm, from expert judgement",
                 "document": {"kind": "vine",
                  "vine": {"perils": ["flood", "storm"],
                   "edges": [{"perils": ["flood", "storm"], "given": [],
                     "copula": {"family": "gumbel", "parameters": {"theta": 1.6}}}]},
                  "marginals": {
                   "flood": {"claimProbability": 0.012,
                    "severity": {"family": "lognormal", "parameters": {"mu": 8.1, "sigma": 1.2}}},
                   "storm": {"claimProbability": 0.03,
                    "severity": {"family": "gamma", "parameters": {"shape": 0.8, "scale": 2200}}}}}}
                """
            )
            .WithExample(
                """
                {"perils": ["flood", "storm"],
                 "vinecopulib": {"structure": {"order": [1, 2],
                   "array": {"d": 2, "t": 1, "data": [[2]]}},
                  "pair copulas": {"tree0": {"pc0": {"fam": "Clayton", "rot": 180,
                     "par": {"shape": [1, 1], "data": [0.8]}}}}}}
                """,
                "from vinecopulib"
            );

    private static async Task<Created<VersionResponse>> ImportAsync(
        string name,
        ImportRequest request,
        Caller caller,
        IModelRegistry registry,
        Limits limits,
        CancellationToken cancellation
    )
    {
        limits.RequirePerils(request.Perils?.Count ?? 0, "perils");
        limits.RequirePerils(request.Document?.Vine?.Perils.Count ?? 0, "document.vine.perils");
        limits.RequirePerils(request.Document?.Perils?.Count ?? 0, "document.perils");
        var requester = caller.Requesting(request);
        var version = VersionResponse.From(
            await registry.FindReplayAsync(requester, cancellation)
                ?? await registry.AddVersionAsync(request.ToVersion(name), requester, cancellation)
        );
        return TypedResults.Created(version.Url(), version);
    }
}
