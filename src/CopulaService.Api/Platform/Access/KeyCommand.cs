using System.Security.Cryptography;

namespace CopulaService.Api.Platform.Access;

/// <summary>
/// Makes an API key. The settings go to standard output and the key does not, so that a redirect
/// stores no secret.
/// </summary>
internal static class KeyCommand
{
    public const string Name = "new-key";

    /// <param name="settings">
    /// The keys there are already, whose numbers and names the new one must not take.
    /// </param>
    /// <returns>The exit code.</returns>
    public static int Run(
        string[] args,
        IConfiguration settings,
        TextWriter output,
        TextWriter messages
    )
    {
        // The output is read by shells and .env files, so a name has nothing that they would need
        // quoted.
        if (
            args is not [var holder, _, ..]
            || args[1..].Except(Roles.All).Any()
            || !Identities.IsName(holder)
            || !holder.All(letter => char.IsAsciiLetterOrDigit(letter) || "._-@+:".Contains(letter))
        )
        {
            messages.WriteLine($"Usage: {Name} NAME ROLE [ROLE...]");
            messages.WriteLine(
                "NAME is the holder, in letters, digits and . _ - @ + : (neither 'anonymous' nor "
                    + "'demo')."
            );
            messages.WriteLine($"The roles are {string.Join(", ", Roles.All)}.");
            return 2;
        }

        var keys = settings.GetSection("Auth:Keys");
        if (
            keys.GetChildren()
                .FirstOrDefault(entry =>
                    holder.Equals(entry["Name"], StringComparison.OrdinalIgnoreCase)
                ) is
            { } taken
        )
        {
            messages.WriteLine(
                $"{holder} has a key already. To replace it, remove Auth__Keys__{taken.Key}__* "
                    + "first."
            );
            return 2;
        }

        var prefix =
            $"Auth__Keys__{Enumerable.Range(0, int.MaxValue).First(number => !keys.GetSection($"{number}").Exists())}__";
        var key = $"copula_{RandomNumberGenerator.GetHexString(64, lowercase: true)}";
        messages.WriteLine(
            $"The key of {holder}, to send as {ApiKey.Header}. It is shown only now:"
        );
        messages.WriteLine(key);
        output.WriteLine($"{prefix}Name={holder}");
        output.WriteLine($"{prefix}Sha256={Convert.ToHexStringLower(ApiKey.Hash(key))}");
        foreach (var (index, role) in args[1..].Distinct().Index())
        {
            output.WriteLine($"{prefix}Roles__{index}={role}");
        }

        return 0;
    }
}
