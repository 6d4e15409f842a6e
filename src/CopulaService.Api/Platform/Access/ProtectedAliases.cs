namespace CopulaService.Api.Platform.Access;

/// <summary>
/// The aliases that may point only at an approved version while authentication is on. Case is
/// ignored, so that "Production" cannot bypass the rule for "production".
/// </summary>
internal sealed class ProtectedAliases(IConfiguration settings)
{
    private readonly HashSet<string> _names = new(
        settings.GetSection("Registry:ProtectedAliases") is var section && section.Value is { } list
            ? list.Split(
                ',',
                StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries
            )
            : section.Get<string[]>() ?? ["production"],
        StringComparer.OrdinalIgnoreCase
    );

    public bool Contains(string alias) => _names.Contains(alias);
}
