using System.Security.Cryptography;

namespace CopulaService.Infrastructure.Databases;

/// <summary>
/// Random secrets that all instances agree on: the first to ask for one makes it.
/// </summary>
internal static class SharedSecrets
{
    public static Task<byte[]> GetAsync(
        Database database,
        string name,
        CancellationToken cancellation
    ) =>
        database.WriteAsync(
            async connection =>
            {
                await connection.ExecuteAsync(
                    """
                    INSERT INTO secrets (name, value)
                    VALUES (@name, @Value)
                    ON CONFLICT (name) DO NOTHING
                    """,
                    new { name, Value = RandomNumberGenerator.GetHexString(64) }
                );
                return Convert.FromHexString(
                    await connection.SingleAsync<string>(
                        "SELECT value FROM secrets WHERE name = @name",
                        new { name }
                    )
                );
            },
            cancellation
        );
}
