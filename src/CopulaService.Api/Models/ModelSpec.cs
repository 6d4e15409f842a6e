namespace CopulaService.Api.Models;

/// <summary>A version in the registry.</summary>
/// <param name="Name">The model's name.</param>
/// <param name="Ref">A version number, 'latest' or an alias.</param>
internal sealed record ModelSpec(string Name, string Ref)
{
    /// <summary>The same version by its number, so that an alias that moves later changes nothing.</summary>
    public async Task<ModelSpec> PinAsync(VersionCache versions, CancellationToken cancellation) =>
        this with { Ref = $"{(await versions.GetAsync(Name, Ref, cancellation)).Version}" };
}
