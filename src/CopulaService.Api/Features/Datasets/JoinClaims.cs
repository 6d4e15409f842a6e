using System.Text.Json;
using CopulaService.Api.Platform.Hosting;
using CopulaService.Api.Platform.Http;
using CopulaService.Api.Platform.Operations;
using CopulaService.Domain.Registry;
using CopulaService.Infrastructure.Datasets;
using CopulaService.Infrastructure.Datasets.Claims;
using CopulaService.Infrastructure.Documents;

namespace CopulaService.Api.Features.Datasets;

/// <summary>Makes a dataset from a policy table and a claims listing.</summary>
internal sealed class JoinClaims(DatasetStore datasets, Limits limits)
    : DatasetOperation<FromClaimsRequest>(datasets)
{
    public override string Name => "from-claims";

    // Like an upload, this is bounded by the limits on a table's size, and not by time.
    public override async Task<Plan<Dataset>> CheckAsync(
        FromClaimsRequest request,
        CheckContext check
    )
    {
        var id = request.Id is null ? null : Names.Require(request.Id, "id");
        var policies = await check.DatasetAsync(request.Policies.DatasetId, "policies.datasetId");
        var claims = await check.DatasetAsync(request.Claims.DatasetId, "claims.datasetId");
        return new(Cost.None, async run =>
        {
            using var table = await run.ComputeAsync(work =>
                PolicyLosses.Join(
                    policies,
                    claims,
                    request,
                    limits.ForTables(),
                    limits.Perils,
                    work.Cancellation
                )
            );
            var sha256 = Sha256(request, policies.Dataset, claims.Dataset);
            return await Datasets.AddAsync(table, sha256, id, run.Requester, run.Cancellation);
        });
    }

    /// <summary>
    /// With no file to hash, this covers what decides the table: both files, how they were read,
    /// and the settings.
    /// </summary>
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
        return CanonicalJson.Sha256(
            CanonicalJson.Of(JsonSerializer.SerializeToElement(recipe, ApiJson.Options))
        );
    }
}
