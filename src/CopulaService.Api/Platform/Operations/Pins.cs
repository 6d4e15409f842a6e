using CopulaService.Api.Platform.Versions;
using CopulaService.Infrastructure.Datasets;

namespace CopulaService.Api.Platform.Operations;

/// <summary>
/// What a request's names meant when it was first checked. A job stores them, and holds to them.
/// </summary>
internal sealed class Pins
{
    /// <summary>Version numbers, by <see cref="KeyOf"/>.</summary>
    public Dictionary<string, int> Versions { get; init; } = [];

    /// <summary>By id.</summary>
    public Dictionary<string, DatasetPin> Datasets { get; init; } = [];

    public static string KeyOf(ModelSpec model) => $"{model.Name}/{model.Ref}";

    public int? VersionOf(ModelSpec model) =>
        Versions.TryGetValue(KeyOf(model), out var number) ? number : null;
}

/// <summary>A file, and how it was read. The same file uploaded again is the same data.</summary>
/// <param name="Read">Null if that is not known.</param>
internal sealed record DatasetPin(string Sha256, FileFormat? Read)
{
    public bool Matches(Dataset dataset) =>
        Sha256 == dataset.Sha256 && (Read is null || Read == dataset.Read);
}
