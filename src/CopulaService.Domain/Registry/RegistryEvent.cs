namespace CopulaService.Domain.Registry;

/// <summary>One change to the registry: who, when and what.</summary>
internal sealed record RegistryEvent
{
    public const string VersionCreated = "version-created";
    public const string VersionReviewed = "version-reviewed";
    public const string VersionBacktested = "version-backtested";
    public const string AliasMoved = "alias-moved";
    public const string AliasRemoved = "alias-removed";
    public const string ModelArchived = "model-archived";
    public const string ModelReactivated = "model-reactivated";
    public const string DatasetStored = "dataset-stored";
    public const string DatasetDeleted = "dataset-deleted";

    public const string Approve = "approve";
    public const string Reject = "reject";

    public static readonly IReadOnlyList<string> Types =
    [
        VersionCreated,
        VersionReviewed,
        VersionBacktested,
        AliasMoved,
        AliasRemoved,
        ModelArchived,
        ModelReactivated,
        DatasetStored,
        DatasetDeleted,
    ];

    /// <summary>Counts from 1 in the order of commits, without gaps.</summary>
    public long Sequence { get; init; }

    /// <summary>When the change was made. Later events have later times.</summary>
    public DateTime At { get; init; }

    /// <summary>Who made the change.</summary>
    public string By { get; init; } = "";

    /// <summary>
    /// version-created, version-reviewed, version-backtested, alias-moved, alias-removed,
    /// model-archived, model-reactivated, dataset-stored or dataset-deleted.
    /// </summary>
    public required string Type { get; init; }

    /// <summary>The model that changed.</summary>
    public string? Model { get; init; }

    /// <summary>
    /// The version that was created, reviewed or back-tested, or that the alias moved to.
    /// </summary>
    public int? Version { get; init; }

    /// <summary>The alias that was moved or removed.</summary>
    public string? Alias { get; init; }

    /// <summary>The version that the alias pointed at before.</summary>
    public int? PreviousVersion { get; init; }

    /// <summary>A review's verdict: approve or reject.</summary>
    public string? Decision { get; init; }

    /// <summary>The reason given for the change, or the reviewer's comment.</summary>
    public string? Reason { get; init; }

    /// <summary>The id of the back-test that was stored.</summary>
    public string? BacktestId { get; init; }

    /// <summary>A back-test's verdict: consistent or drifted.</summary>
    public string? Verdict { get; init; }

    /// <summary>The dataset that was stored, deleted, fitted or tested on.</summary>
    public string? DatasetId { get; init; }

    /// <summary>The version's hash, or the SHA-256 of the dataset's file.</summary>
    public string? ContentHash { get; init; }

    /// <summary>
    /// The SHA-256 of the rest of a new version: its author, labels, dataset, fit and warnings. For
    /// a back-test, that of all that was stored.
    /// </summary>
    public string? RecordHash { get; init; }

    /// <summary>The SHA-256 of this event together with the hash of the one before.</summary>
    public string Hash { get; init; } = "";
}
