using CopulaService.Domain.Backtests;

namespace CopulaService.Domain.Registry;

/// <summary>A back-test that is yet to be stored.</summary>
/// <param name="VersionHash">The hash of the version that was tested.</param>
/// <param name="Record">The request and its checks, as JSON text that is kept as it is.</param>
internal sealed record NewBacktest(
    string Model,
    int Version,
    string VersionHash,
    DatasetFingerprint Dataset,
    Verdict Verdict,
    string Record
);

/// <summary>A stored back-test, which never changes and outlives its dataset.</summary>
/// <param name="Id">Counts from 1 within the model.</param>
internal sealed record StoredBacktest(
    int Id,
    DateTime CreatedAt,
    string CreatedBy,
    string EngineVersion,
    NewBacktest Content
);

/// <summary>A version that has an alias, and its newest back-test if it has any.</summary>
internal sealed record AliasedVersion(
    string Model,
    int Version,
    string Hash,
    string Kind,
    IReadOnlyList<string> Aliases,
    StoredBacktest? Latest
);

/// <summary>Keeps back-tests, each with an event in the registry's history.</summary>
internal interface IBacktestStore
{
    /// <summary>Stores it once: a repeat under the same key returns the first.</summary>
    Task<StoredBacktest> AddAsync(
        NewBacktest backtest,
        Requester requester,
        CancellationToken cancellation = default
    );

    /// <summary>The back-test already stored under the requester's key, or null.</summary>
    Task<StoredBacktest?> FindReplayAsync(
        Requester requester,
        CancellationToken cancellation = default
    );

    /// <exception cref="ProblemException">The version has no back-test with this id.</exception>
    Task<StoredBacktest> GetAsync(
        string model,
        int version,
        string id,
        CancellationToken cancellation = default
    );

    /// <summary>A model's back-tests, or one version's, oldest first.</summary>
    Task<Page<StoredBacktest>> ListAsync(
        string model,
        int? version,
        PageRequest page,
        CancellationToken cancellation = default
    );

    /// <summary>The aliased versions of every model, oldest first.</summary>
    Task<Page<AliasedVersion>> ListAliasedAsync(
        PageRequest page,
        CancellationToken cancellation = default
    );
}
