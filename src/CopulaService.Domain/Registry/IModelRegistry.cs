namespace CopulaService.Domain.Registry;

/// <summary>
/// Stores numbered, immutable versions of models, their aliases, and the history of both. Asking
/// for something that does not exist throws a <see cref="ProblemException"/> that names the missing
/// part.
/// </summary>
internal interface IModelRegistry
{
    /// <summary>
    /// Stores the model's next version. If one is already stored under the requester's idempotency
    /// key, that one is returned instead.
    /// </summary>
    Task<ModelVersion> AddVersionAsync(
        NewVersion version,
        Requester requester,
        CancellationToken cancellation = default
    );

    /// <summary>
    /// The version already stored under the requester's idempotency key, if any, so that a repeated
    /// fit need not run.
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

    /// <summary>The replicates of a version that has them, checked against their hash.</summary>
    Task<byte[]> GetReplicatesAsync(ModelVersion version, CancellationToken cancellation = default);

    Task<Page<VersionSummary>> ListVersionsAsync(
        string model,
        VersionFilter filter,
        PageRequest page,
        CancellationToken cancellation = default
    );

    Task<ModelSummary> GetModelAsync(string model, CancellationToken cancellation = default);

    /// <summary>The models that pass the filter, by name.</summary>
    Task<Page<ModelSummary>> ListModelsAsync(
        ModelFilter filter,
        PageRequest page,
        CancellationToken cancellation = default
    );

    /// <summary>
    /// Archives a model or makes it active again. It cannot be archived while it has an alias for
    /// which <paramref name="isProtected"/> is true.
    /// </summary>
    Task<ModelSummary> SetStatusAsync(
        string model,
        StatusChange change,
        Requester requester,
        Func<string, bool>? isProtected = null,
        CancellationToken cancellation = default
    );

    /// <summary>
    /// Refuses an archived model, so that a fit can fail before it starts and not when it is
    /// stored. A name that no model has yet passes.
    /// </summary>
    Task RequireNotArchivedAsync(string model, CancellationToken cancellation = default);

    Task<Review> AddReviewAsync(
        string model,
        ModelReference reference,
        Decision decision,
        string? comment,
        Requester requester,
        CancellationToken cancellation = default
    );

    /// <summary>
    /// Points an alias at a version. With <paramref name="needsApproval"/>, someone other than the
    /// version's author must have approved it.
    /// </summary>
    Task<AliasTarget> MoveAliasAsync(
        string model,
        string alias,
        AliasMove move,
        Requester requester,
        bool needsApproval = false,
        CancellationToken cancellation = default
    );

    /// <summary>Removes an alias. Its past stays in the history.</summary>
    Task RemoveAliasAsync(
        string model,
        string alias,
        AliasRemoval removal,
        Requester requester,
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

    /// <summary>
    /// Checks the hash chain of the events, and that the versions, aliases and statuses agree with
    /// those events.
    /// </summary>
    Task<Verification> VerifyAsync(CancellationToken cancellation = default);
}
