using CopulaService.Api.Platform.Versions;
using CopulaService.Infrastructure.Datasets;

namespace CopulaService.Api.Platform.Operations;

/// <summary>
/// The versions and files that a request's aliases and dataset ids pointed at when it was first
/// checked. A job stores them, so that a later change cannot alter its inputs.
/// </summary>
internal sealed class Pins
{
    /// <summary>Version numbers, by <see cref="KeyOf"/>.</summary>
    public Dictionary<string, int> Versions { get; init; } = [];

    /// <summary>Each dataset's file, by the dataset's id.</summary>
    public Dictionary<string, DatasetPin> Datasets { get; init; } = [];

    public static string KeyOf(ModelSpec model) => $"{model.Name}/{model.Ref}";

    public int? VersionOf(ModelSpec model) =>
        Versions.TryGetValue(KeyOf(model), out var number) ? number : null;
}

/// <summary>
/// Identifies a dataset by its file's hash and the way that the file was read, so the same file
/// still matches if it is uploaded again.
/// </summary>
/// <param name="Read">Null if that is not known.</param>
internal sealed record DatasetPin(string Sha256, FileFormat? Read)
{
    public bool Matches(Dataset dataset) =>
        Sha256 == dataset.Sha256 && (Read is null || Read == dataset.Read);
}
