namespace CopulaService.Api.Platform.Versions;

/// <summary>A version in the registry.</summary>
/// <param name="Name">The model's name.</param>
/// <param name="Ref">A version number, 'latest' or an alias.</param>
internal sealed record ModelSpec(string Name, string Ref);
