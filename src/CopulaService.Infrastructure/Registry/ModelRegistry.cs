using CopulaService.Domain;
using CopulaService.Domain.Registry;
using CopulaService.Infrastructure.Databases;

namespace CopulaService.Infrastructure.Registry;

/// <summary>
/// The registry in SQL that both databases run. This part stores and loads versions.
/// </summary>
internal sealed partial class ModelRegistry(Database database) : IModelRegistry
{
    private const string SelectVersion = $"""
        SELECT {VersionRow.SummaryColumns}, document, evidence, replicates_hash
        FROM versions
        WHERE model = @Model AND version = @Version
        """;

    public async Task<ModelVersion> AddVersionAsync(
        NewVersion version,
        Requester requester,
        CancellationToken cancellation = default
    )
    {
        var row = VersionRow.From(version, requester.Name);
        var key = await database.ChangeAsync(
            requester,
            (connection, events) => InsertAsync(connection, events, row),
            cancellation
        );
        return await LoadAsCreatedAsync(key, cancellation);
    }

    public async Task<ModelVersion?> FindReplayAsync(
        Requester requester,
        CancellationToken cancellation = default
    ) =>
        await database.FindReplayAsync<VersionKey>(requester, cancellation) is { } key
            ? await LoadAsCreatedAsync(key, cancellation)
            : null;

    public async Task<int> ResolveAsync(
        string model,
        ModelReference reference,
        CancellationToken cancellation = default
    ) => Resolve(await GetModelAsync(model, cancellation), reference);

    public async Task<ModelVersion> GetVersionAsync(
        string model,
        ModelReference reference,
        CancellationToken cancellation = default
    )
    {
        await using var connection = await database.OpenAsync(cancellation);
        var summary = await ReadModelAsync(connection, model);
        var row = await ReadVersionAsync(
            connection,
            new VersionKey(model, Resolve(summary, reference))
        );
        var reviews = await ReadReviewsOfAsync(connection, model, row.Version);
        return row.ToVersion(summary.Aliases) with
        {
            Reviews = reviews,
            Standing = VersionStanding.Of(reviews, summary.Status),
        };
    }

    public async Task<byte[]> GetReplicatesAsync(
        ModelVersion version,
        CancellationToken cancellation = default
    )
    {
        await using var connection = await database.OpenAsync(cancellation);
        return await ReadReplicatesAsync(
            connection,
            new(version.Model, version.Version),
            version.ReplicatesHash
        ) ?? throw new InvalidOperationException("The version has no replicates.");
    }

    private static async Task<byte[]?> ReadReplicatesAsync(
        Connection connection,
        VersionKey key,
        string? hash
    )
    {
        var content = await connection.FindAsync<byte[]>(
            "SELECT replicates FROM versions WHERE model = @Model AND version = @Version",
            key
        );
        return hash == (content is null ? null : VersionRow.HashOf(content))
            ? content
            : throw new ProblemException(
                ProblemKind.Conflict,
                "version-corrupt",
                null,
                $"The stored replicates of '{key.Model}' version {key.Version} no longer "
                    + "have their hash. Restore the database from a backup."
            );
    }

    private static int Resolve(ModelSummary model, ModelReference reference, string? field = null)
    {
        if (reference.Alias is { } alias)
        {
            return model.Aliases.TryGetValue(alias, out var target)
                ? target
                : throw NoSuchAlias(model, alias);
        }

        var number = reference.Number ?? model.LatestVersion;
        return number >= 1 && number <= model.LatestVersion
            ? number
            : throw new ProblemException(
                ProblemKind.NotFound,
                "version-not-found",
                field,
                $"The model '{model.Name}' has no version {number}. "
                    + $"Its versions run from 1 to {model.LatestVersion}."
            );
    }

    private static Task<VersionRow> ReadVersionAsync(Connection connection, VersionKey key) =>
        connection.SingleAsync<VersionRow>(SelectVersion, key);

    private async Task<VersionKey> InsertAsync(
        Connection connection,
        EventLog events,
        VersionRow row
    )
    {
        row = row with { CreatedAt = await events.LockAsync() };
        await RequireNotArchivedAsync(connection, row.Model);

        // The counter rolls back with the transaction, unlike a sequence, so numbers have no gaps.
        var (number, kind) = await connection.SingleAsync<(int, string)>(
            """
            INSERT INTO models (name, kind, latest_version, created_at, updated_at)
            VALUES (@Model, @Kind, 1, @CreatedAt, @CreatedAt)
            ON CONFLICT (name) DO UPDATE SET latest_version = models.latest_version + 1,
                updated_at = @CreatedAt
            RETURNING latest_version, kind
            """,
            row
        );
        if (kind != row.Kind)
        {
            throw new ProblemException(
                ProblemKind.Conflict,
                "kind-mismatch",
                "model",
                $"'{row.Model}' is a {kind} model, and this version is {row.Kind}. "
                    + "Store it under another name."
            );
        }

        var document = database.AsJson("@Document");
        await connection.ExecuteAsync(
            $"""
            INSERT INTO versions ({VersionRow.SummaryColumns}, document, evidence,
                replicates_hash, replicates)
            VALUES (@Model, @Version, @Kind, @Hash, @CreatedAt, @CreatedBy, @EngineVersion,
                @Description, @DataVintage, @DatasetId, @DatasetSha256, @DatasetRows, @Warnings,
                @Fit, {document}, @Evidence, @ReplicatesHash, @Replicates)
            """,
            row with
            {
                Version = number,
            }
        );
        await events.AppendAsync(
            new RegistryEvent
            {
                Type = RegistryEvent.VersionCreated,
                Model = row.Model,
                Version = number,
                DatasetId = row.DatasetId,
                ContentHash = row.Hash,
                RecordHash = row.RecordHash(),
            }
        );
        return new VersionKey(row.Model, number);
    }

    /// <summary>
    /// Loads a version without the aliases and reviews that it has gained since its creation, so
    /// that a retried request gets the same answer as the first.
    /// </summary>
    private async Task<ModelVersion> LoadAsCreatedAsync(
        VersionKey key,
        CancellationToken cancellation
    )
    {
        await using var connection = await database.OpenAsync(cancellation);
        return (await ReadVersionAsync(connection, key)).ToVersion(new Dictionary<string, int>());
    }

    private sealed record VersionKey(string Model, int Version);
}
