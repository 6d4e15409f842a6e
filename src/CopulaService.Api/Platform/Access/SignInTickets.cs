using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using CopulaService.Infrastructure.Databases;

namespace CopulaService.Api.Platform.Access;

/// <summary>
/// Issues and checks the sign-in cookie's value, "expiry.HMAC(secret, key's hash and expiry)". The
/// secret is in the database, so every instance can check a ticket. The key's hash is in the
/// settings, so forging a ticket would take both.
/// </summary>
internal sealed class SignInTickets(AuthSettings settings, Database database, TimeProvider clock)
{
    public static readonly TimeSpan Lifetime = TimeSpan.FromHours(8);

    private volatile byte[]? _secret;

    public async Task<string> IssueAsync(ApiKey key, CancellationToken cancellation) =>
        Ticket(
            await SecretAsync(cancellation),
            key,
            (clock.GetUtcNow() + Lifetime).ToUnixTimeSeconds()
        );

    /// <summary>
    /// The key that the ticket was issued for, unless the ticket has expired or the key has gone.
    /// </summary>
    public async Task<ApiKey?> ReadAsync(string ticket, CancellationToken cancellation)
    {
        if (
            !long.TryParse(
                ticket.Split('.')[0],
                NumberStyles.None,
                CultureInfo.InvariantCulture,
                out var expiry
            )
            || expiry <= clock.GetUtcNow().ToUnixTimeSeconds()
        )
        {
            return null;
        }

        var (secret, presented) = (await SecretAsync(cancellation), Encoding.UTF8.GetBytes(ticket));
        return settings.Keys.FirstOrDefault(key =>
            CryptographicOperations.FixedTimeEquals(
                presented,
                Encoding.UTF8.GetBytes(Ticket(secret, key, expiry))
            )
        );
    }

    private static string Ticket(byte[] secret, ApiKey key, long expiry)
    {
        byte[] signed = [.. key.Sha256, .. Encoding.UTF8.GetBytes($"{expiry}")];
        return $"{expiry}.{Convert.ToHexStringLower(HMACSHA256.HashData(secret, signed))}";
    }

    private async Task<byte[]> SecretAsync(CancellationToken cancellation) =>
        _secret ??= await SharedSecrets.GetAsync(database, "sign-in", cancellation);
}
