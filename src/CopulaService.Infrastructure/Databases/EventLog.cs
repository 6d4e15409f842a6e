using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using CopulaService.Domain.Registry;
using CopulaService.Infrastructure.Documents;

namespace CopulaService.Infrastructure.Databases;

/// <summary>Appends one transaction's events to the hash chain.</summary>
internal sealed class EventLog(Connection connection, string actor)
{
    // Leaving out nulls lets events gain fields without changing the hashes of older ones.
    private static readonly JsonSerializerOptions Hashed = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    };

    private readonly List<RegistryEvent> _appended = [];
    private Head? _head;

    public IReadOnlyList<RegistryEvent> Appended => _appended;

    /// <summary>
    /// The SHA-256 of the event's canonical JSON, with <c>previousHash</c> in place of <c>hash</c>.
    /// </summary>
    public static string HashOf(RegistryEvent entry, string? previousHash)
    {
        var fields = JsonSerializer.SerializeToNode(entry, Hashed)!.AsObject();
        fields.Remove("hash");
        fields["previousHash"] = previousHash;
        return CanonicalJson.Sha256(CanonicalJson.Of(fields.ToJsonString()));
    }

    public static async Task<IReadOnlyList<RegistryEvent>> ReadAsync(
        Connection connection,
        Conditions where,
        int limit,
        bool newestFirst = false
    )
    {
        var order = newestFirst ? "DESC" : "ASC";
        return await connection.ListAsync<RegistryEvent>(
            string.Create(
                CultureInfo.InvariantCulture,
                $"""
                SELECT sequence, occurred_at AS "At", actor AS "By", type, model, version, alias,
                    previous_version, reason, decision, dataset_id, content_hash, record_hash,
                    backtest_id, verdict, hash
                FROM events
                WHERE {where}
                ORDER BY sequence {order} LIMIT {limit}
                """
            ),
            where.Parameters
        );
    }

    /// <summary>
    /// Waits until no other change can commit before this one, and returns this change's time. From
    /// here on, what the transaction reads stays true, and its events follow the last without a
    /// gap.
    /// </summary>
    public async Task<DateTime> LockAsync()
    {
        if (_head is null)
        {
            _head = await connection.SingleAsync<Head>(
                "UPDATE event_head SET id = id RETURNING sequence, hash, occurred_at"
            );

            // PostgreSQL keeps microseconds. Times rise with the sequence even if the instances'
            // clocks disagree.
            var ticks = Math.Max(
                DateTime.UtcNow.Ticks,
                (_head.OccurredAt?.Ticks ?? 0) + TimeSpan.TicksPerMicrosecond
            );
            _head.OccurredAt = new DateTime(
                ticks - (ticks % TimeSpan.TicksPerMicrosecond),
                DateTimeKind.Utc
            );
        }

        return _head.OccurredAt!.Value;
    }

    /// <summary>
    /// Gives the event its sequence number, time, author and hash, and writes it.
    /// </summary>
    public async Task<RegistryEvent> AppendAsync(RegistryEvent entry)
    {
        var at = await LockAsync();
        entry = entry with { Sequence = ++_head!.Sequence, At = at, By = actor };
        entry = entry with { Hash = HashOf(entry, _head.Hash) };
        _head.Hash = entry.Hash;
        await connection.ExecuteAsync(
            """
            INSERT INTO events (sequence, occurred_at, actor, type, model, version, alias,
                previous_version, reason, decision, dataset_id, content_hash, record_hash,
                backtest_id, verdict, hash)
            VALUES (@Sequence, @At, @By, @Type, @Model, @Version, @Alias, @PreviousVersion, @Reason,
                @Decision, @DatasetId, @ContentHash, @RecordHash, @BacktestId, @Verdict, @Hash);
            UPDATE event_head SET sequence = @Sequence, hash = @Hash, occurred_at = @At
            """,
            entry
        );
        _appended.Add(entry);
        return entry;
    }

    private sealed class Head
    {
        public long Sequence { get; set; }

        public string? Hash { get; set; }

        public DateTime? OccurredAt { get; set; }
    }
}
