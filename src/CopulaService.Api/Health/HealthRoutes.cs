using System.Data.Common;
using CopulaService.Domain;
using CopulaService.Infrastructure.Registry;

namespace CopulaService.Api.Health;

/// <summary>The answer to a probe that passes.</summary>
/// <param name="Status">live or ready.</param>
internal sealed record HealthResponse(string Status);

internal static class HealthRoutes
{
    public static void MapHealth(this IEndpointRouteBuilder routes)
    {
        var health = routes.MapGroup("/health").WithTags("Health");
        health.MapGet("/live", () => new HealthResponse("live")).WithSummary("Check that the process answers");
        health.MapGet("/ready", ReadyAsync).WithSummary("Check that the database answers too");
    }

    private static async Task<HealthResponse> ReadyAsync(Database database, CancellationToken cancellation)
    {
        try
        {
            await using var connection = await database.OpenAsync(cancellation);
            await connection.SingleAsync<long>("SELECT sequence FROM event_head");
            return new HealthResponse("ready");
        }
        catch (DbException)
        {
            throw new ProblemException(ProblemKind.Unavailable, "database-unavailable", null, "The database does not answer.");
        }
    }
}
