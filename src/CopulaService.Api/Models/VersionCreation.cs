using CopulaService.Domain.Registry;
using Microsoft.AspNetCore.Http.HttpResults;

namespace CopulaService.Api.Models;

/// <summary>How every route that makes a version stores it and answers.</summary>
internal static class VersionCreation
{
    /// <summary>Makes and stores a version, unless the request repeats an earlier one: then <paramref name="make"/> does not run.</summary>
    public static async Task<ModelVersion> AddOrReplayAsync(
        this IModelRegistry registry, Requester requester, Func<Task<NewVersion>> make, CancellationToken cancellation) =>
        await registry.FindReplayAsync(requester, cancellation) ?? await registry.AddVersionAsync(await make(), requester, cancellation);

    public static async Task<Created<VersionResponse>> CreateVersionAsync(
        this IModelRegistry registry, Requester requester, Func<Task<NewVersion>> make, CancellationToken cancellation)
    {
        var version = await registry.AddOrReplayAsync(requester, make, cancellation);
        return TypedResults.Created($"/v1/models/{version.Model}/versions/{version.Version}", VersionResponse.From(version));
    }
}
