using CopulaService.Domain;
using CopulaService.Domain.Registry;
using CopulaService.Infrastructure.Databases;

namespace CopulaService.Infrastructure.Registry;

// Moves aliases, and reads their past from the events.
internal sealed partial class ModelRegistry
{
    public Task<AliasTarget> MoveAliasAsync(
        string model,
        string alias,
        AliasMove move,
        Requester requester,
        bool needsApproval = false,
        CancellationToken cancellation = default
    )
    {
        Names.RequireAlias(alias, "alias");
        UserText.Require(move.Reason, "reason", 10_000);
        return database.ChangeAsync(
            requester,
            (connection, events) =>
                MoveAsync(connection, events, model, alias, move, needsApproval),
            cancellation
        );
    }

    public async Task<AliasTarget> GetAliasAsync(
        string model,
        string alias,
        DateTime? asOf = null,
        CancellationToken cancellation = default
    )
    {
        Names.RequireAlias(alias, "alias");
        await using var connection = await database.OpenAsync(cancellation);
        var summary = await ReadModelAsync(connection, model);
        if (!summary.Aliases.ContainsKey(alias))
        {
            throw NoSuchAlias(summary, alias);
        }

        return await FindTargetAsync(connection, model, alias, asOf)
            ?? throw new ProblemException(
                ProblemKind.NotFound,
                "alias-not-found",
                "asOf",
                $"The alias '{alias}' did not exist yet at {asOf:O}. "
                    + "The model's history shows when it was first set."
            );
    }

    private static async Task<AliasTarget> MoveAsync(
        Connection connection,
        EventLog events,
        string model,
        string alias,
        AliasMove move,
        bool needsApproval
    )
    {
        await events.LockAsync();
        var version = Resolve(
            await ReadModelAsync(connection, model),
            ModelReference.To(move.Version),
            "version"
        );
        var current = await FindTargetAsync(connection, model, alias, asOf: null);
        if (move.ExpectedVersion is { } expected && expected != (current?.Version ?? 0))
        {
            throw new ProblemException(
                ProblemKind.Conflict,
                "alias-moved",
                "expectedVersion",
                current is null
                    ? $"The alias '{alias}' does not exist yet. Give 0 to create it."
                    : $"The alias '{alias}' points at version {current.Version}, not {expected}. "
                        + "Look at that move before trying again."
            );
        }

        if (current?.Version == version)
        {
            return current;
        }

        var stored = await ReadSummaryAsync(connection, model, version);
        if (needsApproval)
        {
            Review.RequireApproval(
                await ReadReviewsOfAsync(connection, model, version),
                stored.CreatedBy,
                alias
            );
        }

        await connection.ExecuteAsync(
            """
            INSERT INTO aliases (model, alias, version) VALUES (@model, @alias, @version)
            ON CONFLICT (model, alias) DO UPDATE SET version = @version
            """,
            new
            {
                model,
                alias,
                version,
            }
        );
        return await TargetOfAsync(
            connection,
            await events.AppendAsync(
                new RegistryEvent
                {
                    Type = RegistryEvent.AliasMoved,
                    Model = model,
                    Version = version,
                    Alias = alias,
                    PreviousVersion = current?.Version,
                    Reason = move.Reason,
                    ContentHash = stored.Hash,
                }
            )
        );
    }

    private static async Task<AliasTarget?> FindTargetAsync(
        Connection connection,
        string model,
        string alias,
        DateTime? asOf
    )
    {
        var moves = new Conditions()
            .And("model =", model)
            .And("alias =", alias)
            .And("type =", RegistryEvent.AliasMoved)
            .And("occurred_at <=", asOf);
        return
            await EventLog.ReadAsync(connection, moves, limit: 1, newestFirst: true) is [var last]
            ? await TargetOfAsync(connection, last)
            : null;
    }

    private static async Task<AliasTarget> TargetOfAsync(Connection connection, RegistryEvent move)
    {
        var version = move.Version!.Value;
        var earlier = (await ReadReviewsOfAsync(connection, move.Model!, version)).Where(review =>
            review.At < move.At
        );
        return new(
            move.Alias!,
            version,
            move.At,
            move.By,
            move.Reason,
            Review.Standing(earlier, Decision.Approve)
        );
    }

    private static ProblemException NoSuchAlias(ModelSummary model, string alias) =>
        new(
            ProblemKind.NotFound,
            "alias-not-found",
            null,
            $"The model '{model.Name}' has no alias '{alias}'. "
                + (
                    model.Aliases.Count == 0
                        ? "Use a version number or 'latest'."
                        : $"Its aliases are {string.Join(", ", model.Aliases.Keys)}."
                )
        );
}
