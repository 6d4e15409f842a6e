using CopulaService.Api.Platform.Hosting;

namespace CopulaService.Api.Platform.Access;

/// <summary>The identity provider whose bearer tokens are accepted.</summary>
internal sealed record JwtSettings(
    Uri Authority,
    string Audience,
    string NameClaim,
    string RoleClaim
);

/// <summary>
/// The <c>Auth</c> settings. An error never quotes a setting's value, because that may be a key
/// pasted in the wrong place.
/// </summary>
internal sealed record AuthSettings(IReadOnlyList<ApiKey> Keys, JwtSettings? Jwt)
{
    public bool IsOn => Keys.Count > 0 || Jwt is not null;

    public static AuthSettings Read(IConfiguration settings)
    {
        var auth = settings.GetSection("Auth");
        RequireOnly(auth, "Keys", "Jwt");
        var list = auth.GetSection("Keys");
        if (!string.IsNullOrEmpty(list.Value))
        {
            throw SettingsException.At(
                list,
                "This is a list. Set Auth__Keys__0__Name, __Sha256 and __Roles__0."
            );
        }

        List<ApiKey> keys = [];
        foreach (var entry in list.GetChildren())
        {
            keys.Add(ReadKey(entry, keys));
        }

        return new(keys, ReadJwt(auth.GetSection("Jwt")));
    }

    private static ApiKey ReadKey(IConfigurationSection entry, List<ApiKey> earlier)
    {
        RequireOnly(entry, "Name", "Sha256", "Roles");
        var (name, hash, roles) = (
            entry.GetSection("Name"),
            entry.GetSection("Sha256"),
            entry.GetSection("Roles")
        );
        Require(
            Identities.IsName(name.Value ?? ""),
            name,
            $"Name the key's holder, in {Identities.NameRule}."
        );
        Require(
            hash.Value is { Length: 64 } hex && hex.All(char.IsAsciiHexDigit),
            hash,
            "Give the key's SHA-256 as 64 hexadecimal digits, not the key. "
                + $"The command '{KeyCommand.Name}' prints both."
        );
        var choices = string.Join(", ", Roles.All);
        Require(
            roles.GetChildren().Any(),
            roles,
            $"List at least one role, as Roles__0. The roles are {choices}."
        );
        foreach (var role in roles.GetChildren())
        {
            Require(
                Roles.All.Contains(role.Value),
                role,
                $"No such role. The roles are {choices}."
            );
        }

        var key = new ApiKey(
            name.Value!,
            Convert.FromHexString(hash.Value!),
            [.. roles.GetChildren().Select(role => role.Value!)]
        );
        Require(
            !key.Sha256.SequenceEqual(ApiKey.Hash("")),
            hash,
            "This is the hash of an empty key."
        );
        Require(
            !earlier.Any(other => other.Name.Equals(key.Name, StringComparison.OrdinalIgnoreCase)),
            name,
            "Another key has this name. Give each holder one key, with all their roles."
        );
        Require(
            !earlier.Any(other => other.Sha256.SequenceEqual(key.Sha256)),
            hash,
            "Another holder has this key. Give each their own."
        );
        return key;
    }

    private static JwtSettings? ReadJwt(IConfigurationSection jwt)
    {
        RequireOnly(jwt, "Authority", "Audience", "NameClaim", "RoleClaim");
        if (jwt.GetChildren().All(setting => string.IsNullOrEmpty(setting.Value)))
        {
            return null;
        }

        Require(
            Uri.TryCreate(jwt["Authority"], UriKind.Absolute, out var authority)
                && authority is { Scheme: "https" } or { Scheme: "http", IsLoopback: true },
            jwt.GetSection("Authority"),
            "Give the identity provider's https address."
        );
        Require(
            !string.IsNullOrWhiteSpace(jwt["Audience"]),
            jwt.GetSection("Audience"),
            "An authority needs an audience, or tokens meant for any other service would be "
                + "accepted."
        );
        return new(
            authority!,
            jwt["Audience"]!,
            jwt["NameClaim"] is { Length: > 0 } name ? name : "sub",
            jwt["RoleClaim"] is { Length: > 0 } role ? role : "roles"
        );
    }

    // A misspelt setting would otherwise leave authentication off.
    private static void RequireOnly(IConfigurationSection section, params string[] known)
    {
        var choices = $"The settings here are {string.Join(", ", known)}.";
        Require(
            string.IsNullOrEmpty(section.Value),
            section,
            $"This takes no value of its own. {choices}"
        );
        foreach (var child in section.GetChildren())
        {
            Require(
                known.Contains(child.Key, StringComparer.OrdinalIgnoreCase),
                child,
                $"No such setting. {choices}"
            );
        }
    }

    private static void Require(bool condition, IConfigurationSection setting, string reason)
    {
        if (!condition)
        {
            throw SettingsException.At(setting, reason);
        }
    }
}
