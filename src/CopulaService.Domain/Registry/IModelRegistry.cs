namespace CopulaService.Domain.Registry;

/// <summary>
/// Keeps numbered, immutable versions, their aliases and the history of both. Whatever does not
/// exist is a <see cref="ProblemException"/> that says which part is missing.
/// </summary>
internal interface IModelRegistry
{
    /// <summary>
    /// Stores the model's next version, or returns the one already stored under the requester's
    /// key.
    /// </summary>
    Task<ModelVersion> AddVersionAsync(
        NewVersion version,
        Requester requester,
        CancellationToken cancellation = default
    );

    /// <summary>
    /// The version already stored under the requester's key, so that a repeated fit need not run.
    /// </summary>
    Task<ModelVersion?> FindReplayAsync(
        Requester requester,
        CancellationToken cancellation = default
    );

    /// <summary>The number of the version that the reference picks now.</summary>
    Task<int> ResolveAsync(
        string model,
        ModelReference reference,
        CancellationToken cancellation = default
    );

    Task<ModelVersion> GetVersionAsync(
        string model,
        ModelReference reference,
        CancellationToken cancellation = default
    );

    Task<Page<VersionSummary>> ListVersionsAsync(
        string model,
        VersionFilter filter,
        PageRequest page,
        CancellationToken cancellation = default
    );

    Task<ModelSummary> GetModelAsync(string model, CancellationToken cancellation = default);

    /// <summary>The models that have a version which passes the filter, by name.</summary>
    Task<Page<ModelSummary>> ListModelsAsync(
        VersionFilter filter,
        PageRequest page,
        CancellationToken cancellation = default
    );

    Task<Review> AddReviewAsync(
        string model,
        ModelReference reference,
        Decision decision,
        string? comment,
        Requester requester,
        CancellationToken cancellation = default
    );

    /// <summary>
    /// With <paramref name="needsApproval"/>, moves only to a version that someone other than its
    /// author approves.
    /// </summary>
    Task<AliasTarget> MoveAliasAsync(
        string model,
        string alias,
        AliasMove move,
        Requester requester,
        bool needsApproval = false,
        CancellationToken cancellation = default
    );

    /// <summary>Where the alias pointed at that instant, or points now.</summary>
    Task<AliasTarget> GetAliasAsync(
        string model,
        string alias,
        DateTime? asOf = null,
        CancellationToken cancellation = default
    );

    Task<Page<RegistryEvent>> ListEventsAsync(
        EventFilter filter,
        PageRequest page,
        CancellationToken cancellation = default
    );

    /// <summary>Checks the chain of events, and the versions and aliases against it.</summary>
    Task<Verification> VerifyAsync(CancellationToken cancellation = default);
}
