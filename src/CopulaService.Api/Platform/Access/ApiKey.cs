using System.Security.Cryptography;
using System.Text;

namespace CopulaService.Api.Platform.Access;

/// <summary>
/// A key as the settings hold it. Keys are 256 random bits, so a fast hash without salt is enough.
/// </summary>
internal sealed record ApiKey(string Name, byte[] Sha256, string[] Roles)
{
    public const string Header = "X-Api-Key";

    public static byte[] Hash(string key) => SHA256.HashData(Encoding.UTF8.GetBytes(key));

    /// <summary>
    /// Compares the hash with every key's in full, so that the time taken reveals nothing about any
    /// key.
    /// </summary>
    public static ApiKey? Find(IReadOnlyList<ApiKey> keys, string presented)
    {
        var hash = Hash(presented);
        ApiKey? found = null;
        foreach (var key in keys)
        {
            found = CryptographicOperations.FixedTimeEquals(hash, key.Sha256) ? key : found;
        }

        return found;
    }
}
