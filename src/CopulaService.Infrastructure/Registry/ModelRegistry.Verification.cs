using System.Text.Json;
using CopulaService.Domain;
using CopulaService.Domain.Registry;
using CopulaService.Infrastructure.Databases;

namespace CopulaService.Infrastructure.Registry;

// Replays the chain, and checks the other tables against it. Writers need not pause, because
// each check reads what it compares in one statement.
internal sealed partial class ModelRegistry
{
    private const string FirstDisagreement = """
        SELECT 'Version ' || version || ' of ' || model || ' has no event.'
        FROM versions AS v
        WHERE NOT EXISTS (
            SELECT 1 FROM events
            WHERE type = 'version-created' AND model = v.model AND version = v.version)
        UNION ALL
        SELECT 'Back-test ' || id || ' of ' || model || ' has no event.'
        FROM backtests AS b
        WHERE NOT EXISTS (
            SELECT 1 FROM events
            WHERE type = 'version-backtested' AND model = b.model
                AND backtest_id = CAST(b.id AS TEXT))
        UNION ALL
        SELECT 'The alias ' || alias || ' of ' || model
            || ' does not point where its last move or removal left it.'
        FROM (
            SELECT model, alias FROM aliases
            UNION SELECT model, alias FROM events WHERE type = 'alias-moved') AS a
        WHERE COALESCE((SELECT version FROM aliases WHERE model = a.model AND alias = a.alias), 0)
            <> COALESCE((
                SELECT version FROM events
                WHERE type IN ('alias-moved', 'alias-removed')
                    AND model = a.model AND alias = a.alias
                ORDER BY sequence DESC LIMIT 1), 0)
        UNION ALL
        SELECT 'The status of ' || name || ' is not the one that its history gives it.'
        FROM models
        WHERE archived <> COALESCE((
            SELECT type = 'model-archived' FROM events
            WHERE type IN ('model-archived', 'model-reactivated') AND model = name
            ORDER BY sequence DESC LIMIT 1), FALSE)
        """;

    public async Task<Verification> VerifyAsync(CancellationToken cancellation = default)
    {
        await using var connection = await database.OpenAsync(cancellation);
        var (last, lastHash, newest) = await connection.SingleAsync<(long, string?, long)>(
            "SELECT sequence, hash, COALESCE((SELECT max(sequence) FROM events), 0) FROM event_head"
        );
        var sound = new Verification(true, 0, null);
        while (sound.Events < last)
        {
            var page = await EventLog.ReadAsync(
                connection,
                new Conditions().And("sequence >", sound.Events).And("sequence <=", last),
                1000
            );
            if (page.Count == 0)
            {
                return Broken("is missing");
            }

            foreach (var entry in page)
            {
                var fault =
                    entry.Sequence != sound.Events + 1 ? "is missing"
                    : entry.Hash != EventLog.HashOf(entry, sound.Hash)
                        ? "has been changed, or no longer follows the one before it"
                    : entry.Sequence == last && entry.Hash != lastHash
                        ? "is not the one that ends the chain"
                    : await AlteredRecordAsync(connection, entry) is { } record
                        ? $"created {record} of {entry.Model}, which has since been changed or "
                            + "removed"
                    : null;
                if (fault is not null)
                {
                    return Broken(fault);
                }

                sound = new(true, entry.Sequence, entry.Hash);
            }
        }

        return newest > last ? Broken("lies beyond the end of the chain")
            : await connection.FindAsync<string>(FirstDisagreement) is { } detail
                ? sound with
                {
                    Intact = false,
                    Detail = detail,
                }
            : sound;

        Verification Broken(string fault) =>
            sound with
            {
                Intact = false,
                BrokenAt = sound.Events + 1,
                Detail = $"Event {sound.Events + 1} {fault}.",
            };
    }

    /// <summary>What the event stored, if that is no longer as it was; otherwise null.</summary>
    private static async Task<string?> AlteredRecordAsync(
        Connection connection,
        RegistryEvent entry
    ) =>
        entry.Type switch
        {
            RegistryEvent.VersionCreated when !await IsAsCreatedAsync(connection, entry) =>
                $"version {entry.Version}",
            RegistryEvent.VersionBacktested
                when await BacktestRow.FindAsync(connection, entry.Model, entry.BacktestId)
                    is var row
                    && row?.RecordHash() != entry.RecordHash => $"back-test {entry.BacktestId}",
            _ => null,
        };

    private static async Task<bool> IsAsCreatedAsync(Connection connection, RegistryEvent created)
    {
        var row = await connection.FindAsync<VersionRow>(SelectVersion, created);
        try
        {
            if (row is null)
            {
                return false;
            }

            await ReadReplicatesAsync(connection, new(row.Model, row.Version), row.ReplicatesHash);
            return row.ToVersion(new Dictionary<string, int>()).Hash == created.ContentHash
                && row.RecordHash() == created.RecordHash;
        }
        catch (Exception fault) when (fault is ProblemException or JsonException)
        {
            return false;
        }
    }
}
