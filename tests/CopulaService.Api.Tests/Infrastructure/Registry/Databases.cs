using CopulaService.Infrastructure.Databases;

namespace CopulaService.Api.Tests.Infrastructure.Registry;

public sealed class SqliteRegistryTests : RegistryContract
{
    private readonly TemporaryFolder _folder = new();

    private protected override string DropGuards =>
        """
            DROP TRIGGER versions_refuse_update; DROP TRIGGER versions_refuse_delete;
            DROP TRIGGER backtests_refuse_update; DROP TRIGGER backtests_refuse_delete;
            DROP TRIGGER events_refuse_update; DROP TRIGGER events_refuse_delete; SELECT 1
            """;

    [Theory]
    [InlineData("versions")]
    [InlineData("events")]
    [InlineData("backtests")]
    public async Task A_row_cannot_be_overwritten_by_an_insert(string table)
    {
        await AddBacktest(await Add());
        var refusal = await Assert.ThrowsAnyAsync<System.Data.Common.DbException>(() =>
            Scalar<int>($"INSERT OR REPLACE INTO {table} SELECT * FROM {table} RETURNING 1")
        );
        Assert.Contains(table, refusal.Message, StringComparison.OrdinalIgnoreCase);
    }

    private protected override Database Connect() => new SqliteDatabase(_folder.Path);

    public override void Dispose()
    {
        base.Dispose();
        _folder.Dispose();
    }
}

public sealed class PostgresRegistryTests(PostgresServer server)
    : PostgresContract,
        IClassFixture<PostgresServer>
{
    protected override string CreateDatabase() => server.CreateDatabase();
}

public sealed class PooledRegistryTests(PostgresServer server, Pooler pooler)
    : PostgresContract,
        IClassFixture<PostgresServer>,
        IClassFixture<Pooler>
{
    protected override string CreateDatabase() => pooler.Before(server.CreateDatabase());
}

public abstract class PostgresContract : RegistryContract
{
    private string? _connectionString;

    private protected override string DropGuards => "DROP FUNCTION refuse_change CASCADE; SELECT 1";

    [SkippableFact]
    public async Task Documents_are_jsonb_that_SQL_can_query()
    {
        await Add(document: """{"vine": {"perils": ["flood"]}}""");
        Assert.Equal(
            "flood",
            await Scalar<string>(
                "SELECT document #>> '{vine,perils,0}' FROM versions WHERE document ? 'vine'"
            )
        );
    }

    [SkippableFact]
    public async Task Instances_that_start_together_migrate_once()
    {
        var instances = Enumerable.Range(0, 4).Select(_ => Connect()).ToList();
        await Task.WhenAll(instances.Select(instance => Task.Run(instance.Migrate)));
        instances.ForEach(instance => instance.Dispose());
        Assert.Equal(
            1,
            await Scalar<int>(
                "SELECT count(*) FROM copula_migrations WHERE scriptname = '0001-registry.sql'"
            )
        );
    }

    protected abstract string CreateDatabase();

    private protected override Database Connect()
    {
        Skip.If(PostgresServer.SkipReason is not null, PostgresServer.SkipReason);
        return new PostgresDatabase(_connectionString ??= CreateDatabase());
    }
}
