using System.Text.Json;
using CopulaService.Api.Hosting;
using CopulaService.Api.Http;
using CopulaService.Domain.Registry;
using CopulaService.Infrastructure.Datasets;
using CopulaService.Infrastructure.Datasets.Claims;
using CopulaService.Infrastructure.Documents;

namespace CopulaService.Api.Datasets;

/// <summary>Takes a policy table and a claims listing to a stored dataset.</summary>
internal sealed class ClaimTables(DatasetStore datasets, HeavyWork heavyWork, Limits limits)
{
    public async Task<Dataset> StoreAsync(FromClaimsRequest request, Requester requester, CancellationToken cancellation)
    {
        var id = request.Id is null ? null : Names.Require(request.Id, "id");
        if (await datasets.FindReplayAsync(requester, cancellation) is { } first)
        {
            return first;
        }

        var policies = await datasets.OpenAsync(request.Policies.DatasetId, "policies.datasetId", cancellation);
        var claims = await datasets.OpenAsync(request.Claims.DatasetId, "claims.datasetId", cancellation);
        using var table = await heavyWork.RunAsync(
            work => PolicyLosses.Join(policies, claims, request, limits.ForTables(), limits.Perils, work.Cancellation), cancellation);
        return await datasets.AddAsync(table, Sha256(request, policies.Dataset, claims.Dataset), id, requester, cancellation);
    }

    /// <summary>With no file to hash, this covers what decides the table: both files, how they were read, and the settings.</summary>
    private static string Sha256(FromClaimsRequest request, params Dataset[] sources)
    {
        var recipe = new
        {
            Sources = sources.Select(source => new { source.Sha256, source.Read }),
            Settings = request with
            {
                Id = null,
                Policies = request.Policies with { DatasetId = "" },
                Claims = request.Claims with { DatasetId = "" },
            },
        };
        return CanonicalJson.Sha256(CanonicalJson.Of(JsonSerializer.SerializeToElement(recipe, ApiJson.Options)));
    }
}
