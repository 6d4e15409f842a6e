namespace CopulaService.Domain.Registry;

/// <summary>
/// A stored version without its large parts, as lists show it. Only its aliases and reviews ever
/// change.
/// </summary>
internal record VersionSummary
{
    public required string Model { get; init; }

    public required int Version { get; init; }

    public required string Kind { get; init; }

    /// <summary>The SHA-256 of the canonical document.</summary>
    public required string Hash { get; init; }

    public required DateTime CreatedAt { get; init; }

    public required string CreatedBy { get; init; }

    public required string EngineVersion { get; init; }

    public string? Description { get; init; }

    public string? DataVintage { get; init; }

    public IReadOnlyList<string> Aliases { get; init; } = [];

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<Review> Reviews { get; init; } = [];

    public DatasetFingerprint? Dataset { get; init; }

    /// <inheritdoc cref="NewVersion.Fit"/>
    public string? Fit { get; init; }

    public IReadOnlyList<Warning> Warnings { get; init; } = [];
}

/// <summary>What has been decided against a version since it was stored.</summary>
/// <param name="IsRejected">Whether it has any <see cref="Review.Objectors"/>.</param>
/// <param name="IsArchived">Whether its model is archived.</param>
internal readonly record struct VersionStanding(bool IsRejected, bool IsArchived)
{
    public static VersionStanding Of(IReadOnlyList<Review> reviews, ModelStatus status) =>
        new(Review.Objectors(reviews).Count > 0, status == ModelStatus.Archived);
}

/// <summary>A stored version, whole.</summary>
internal sealed record ModelVersion : VersionSummary
{
    [System.Diagnostics.CodeAnalysis.SetsRequiredMembers]
    public ModelVersion(VersionSummary summary, string document, string? evidence)
        : base(summary) => (Document, Evidence) = (document, evidence);

    /// <summary>Canonical JSON text, checked against the hash.</summary>
    public string Document { get; }

    /// <inheritdoc cref="NewVersion.Evidence"/>
    public string? Evidence { get; }

    /// <summary>
    /// The SHA-256 of its <see cref="NewVersion.Replicates"/>; null if it has none.
    /// </summary>
    public string? ReplicatesHash { get; init; }

    public VersionStanding Standing { get; init; }
}
