using System.Text.Json;
using CopulaService.Domain;
using CopulaService.Domain.Registry;

namespace CopulaService.Infrastructure.Databases;

/// <summary>
/// Remembers the result of each change made under a key. Each caller has keys of their own.
/// </summary>
internal static class IdempotencyKeys
{
    /// <summary>
    /// Takes the key, or returns the result of the request that took it first. If that request is
    /// still running, the insert waits for it to commit.
    /// </summary>
    public static async Task<T?> ClaimAsync<T>(Connection connection, Requester requester)
        where T : class
    {
        if (requester.Key is not { } key)
        {
            return null;
        }

        var claimed = await connection.ExecuteAsync(
            """
            INSERT INTO idempotency_keys (actor, value, request_hash, created_at)
            VALUES (@Name, @Value, @RequestHash, @UtcNow)
            ON CONFLICT DO NOTHING
            """,
            new
            {
                requester.Name,
                key.Value,
                key.RequestHash,
                DateTime.UtcNow,
            }
        );
        return claimed == 1 ? null : await FindAsync<T>(connection, requester.Name, key);
    }

    public static async Task CompleteAsync<T>(Connection connection, Requester requester, T result)
    {
        if (requester.Key is { } key)
        {
            await connection.ExecuteAsync(
                """
                UPDATE idempotency_keys SET result = @Result
                WHERE actor = @Name AND value = @Value
                """,
                new
                {
                    requester.Name,
                    key.Value,
                    Result = JsonSerializer.Serialize(result, JsonSerializerOptions.Web),
                }
            );
        }
    }

    public static async Task<T?> FindAsync<T>(
        Connection connection,
        string actor,
        IdempotencyKey key
    )
        where T : class
    {
        var (requestHash, result) = await connection.FindAsync<(string?, string)>(
            """
            SELECT request_hash, result
            FROM idempotency_keys
            WHERE actor = @actor AND value = @Value
            """,
            new { actor, key.Value }
        );
        if (requestHash is null)
        {
            return null;
        }

        return requestHash == key.RequestHash
            ? JsonSerializer.Deserialize<T>(result, JsonSerializerOptions.Web)
            : throw Reused();
    }

    public static ProblemException Reused() =>
        ProblemException.Impossible(
            "idempotency-key-reused",
            "Idempotency-Key",
            "This key was used for a different request. Send a new key with each new request."
        );
}
