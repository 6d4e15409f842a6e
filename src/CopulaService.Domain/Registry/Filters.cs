namespace CopulaService.Domain.Registry;

/// <summary>
/// Picks versions. Times are UTC; <paramref name="From"/> is included and <paramref name="Before"/>
/// is not.
/// </summary>
internal sealed record VersionFilter(
    string? Kind = null,
    string? Author = null,
    string? Vintage = null,
    DateTime? From = null,
    DateTime? Before = null
);

/// <summary>
/// Picks events. Times are UTC; <paramref name="From"/> is included and <paramref name="Before"/>
/// is not.
/// </summary>
internal sealed record EventFilter(
    string? Model = null,
    string? Type = null,
    string? Author = null,
    DateTime? From = null,
    DateTime? Before = null
);
