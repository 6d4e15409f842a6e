namespace CopulaService.Api.Platform.Access;

/// <summary>
/// The aliases that take only an approved version when callers sign in. Case is ignored, so
/// Production is no way round.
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
