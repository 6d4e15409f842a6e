using CopulaService.Domain;
using CopulaService.Domain.Registry;
using CopulaService.Infrastructure.Databases;

namespace CopulaService.Infrastructure.Registry;

/// <summary>Back-tests, in SQL that both databases run.</summary>
internal sealed class BacktestStore(Database database) : IBacktestStore
{
    public async Task<StoredBacktest> AddAsync(
        NewBacktest backtest,
        Requester requester,
        CancellationToken cancellation = default
    )
    {
        var key = await database.ChangeAsync(
            requester,
            (connection, events) =>
                InsertAsync(connection, events, BacktestRow.From(backtest, requester.Name)),
            cancellation
        );
        return await GetAsync(key.Model, key.Version, key.Id, cancellation);
    }

    public async Task<StoredBacktest?> FindReplayAsync(
        Requester requester,
        CancellationToken cancellation = default
    ) =>
        await database.FindReplayAsync<BacktestKey>(requester, cancellation) is { } key
            ? await GetAsync(key.Model, key.Version, key.Id, cancellation)
            : null;

    public async Task<StoredBacktest> GetAsync(
        string model,
        int version,
        string id,
        CancellationToken cancellation = default
    )
    {
        await using var connection = await database.OpenAsync(cancellation);
        var row = await BacktestRow.FindAsync(connection, model, id);
        return row?.Version == version
            ? row.ToBacktest()
            : throw new ProblemException(
                ProblemKind.NotFound,
                "backtest-not-found",
                null,
                $"Version {version} of '{model}' has no back-test {UserText.Quote(id)}. "
                    + $"GET /v1/models/{model}/backtests lists those of every version."
            );
    }

    public async Task<Page<StoredBacktest>> ListAsync(
        string model,
        int? version,
        PageRequest page,
        CancellationToken cancellation = default
    )
    {
        var where = new Conditions()
            .And("model =", model)
            .And("version =", version)
            .And("id >", page.AfterNumber());
        await using var connection = await database.OpenAsync(cancellation);
        var rows = await connection.ListAsync<BacktestRow>(
            $"""
            SELECT {BacktestRow.Columns} FROM backtests
            WHERE {where} ORDER BY id LIMIT {page.Limit + 1}
            """,
            where.Parameters
        );
        return page.Cut(rows, row => row.Id).Select(row => row.ToBacktest());
    }

    // A version's key in this list is the sequence number of the event that created it.
    public async Task<Page<AliasedVersion>> ListAliasedAsync(
        PageRequest page,
        CancellationToken cancellation = default
    )
    {
        var after = page.AfterNumber();
        await using var connection = await database.OpenAsync(cancellation);
        var rows = await connection.ListAsync<AliasRow>(
            """
            SELECT e.sequence, a.model, a.version, v.hash, v.kind, a.alias,
                (SELECT max(id) FROM backtests WHERE model = a.model AND version = a.version) AS id
            FROM aliases AS a
            JOIN versions AS v ON v.model = a.model AND v.version = a.version
            JOIN events AS e
                ON e.type = 'version-created' AND e.model = a.model AND e.version = a.version
            WHERE e.sequence > @after
            ORDER BY e.sequence, a.alias
            """,
            new { after }
        );
        var versions = page.Cut([.. rows.GroupBy(row => row.Sequence)], aliases => aliases.Key);
        var items = new List<AliasedVersion>();
        foreach (var aliases in versions.Items)
        {
            var row = aliases.First();
            var latest = await BacktestRow.FindAsync(connection, row.Model, $"{row.Id}");
            items.Add(
                new(
                    row.Model,
                    row.Version,
                    row.Hash,
                    row.Kind,
                    [.. aliases.Select(each => each.Alias)],
                    latest?.ToBacktest()
                )
            );
        }

        return new(items, versions.Next);
    }

    private static async Task<BacktestKey> InsertAsync(
        Connection connection,
        EventLog events,
        BacktestRow row
    )
    {
        // The lock comes first, so that no other writer can take the same id.
        row = row with { CreatedAt = await events.LockAsync() };
        row = row with
        {
            Id = await connection.SingleAsync<int>(
                "SELECT COALESCE(max(id), 0) + 1 FROM backtests WHERE model = @Model",
                row
            ),
        };
        await connection.ExecuteAsync(
            $"""
            INSERT INTO backtests ({BacktestRow.Columns})
            VALUES (@Model, @Id, @Version, @VersionHash, @CreatedAt, @CreatedBy, @EngineVersion,
                @DatasetId, @DatasetSha256, @DatasetRows, @Verdict, @Record)
            """,
            row
        );
        var stored = await events.AppendAsync(row.ToEvent());
        return new(row.Model, row.Version, stored.BacktestId!);
    }

    private sealed record BacktestKey(string Model, int Version, string Id);

    private sealed record AliasRow
    {
        public long Sequence { get; init; }

        public required string Model { get; init; }

        public int Version { get; init; }

        public required string Hash { get; init; }

        public required string Kind { get; init; }

        public required string Alias { get; init; }

        /// <summary>The version's newest back-test; null if it has none.</summary>
        public int? Id { get; init; }
    }
}
