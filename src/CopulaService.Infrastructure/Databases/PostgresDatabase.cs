using System.Data.Common;
using Dapper;
using DbUp;
using Npgsql;

namespace CopulaService.Infrastructure.Databases;

/// <summary>A PostgreSQL server, which any number of instances can share.</summary>
internal sealed class PostgresDatabase(string connectionString) : Database
{
    private const long MigrationLock = 0x436F70756C61; // "Copula" in ASCII

    private readonly NpgsqlDataSource _source = NpgsqlDataSource.Create(connectionString);

    public override string Location
    {
        get
        {
            var settings = new NpgsqlConnectionStringBuilder(connectionString);
            return $"PostgreSQL database {settings.Database} on {settings.Host}:{settings.Port}";
        }
    }

    /// <summary>A standby refuses writes until it is promoted.</summary>
    public static bool IsReadOnly(Exception failure) =>
        failure is PostgresException { SqlState: PostgresErrorCodes.ReadOnlySqlTransaction };

    public override string AsJson(string parameter) => $"CAST({parameter} AS jsonb)";

    public override void Migrate()
    {
        using var turn = LockSchema();

        // The "C" collation sorts names by their bytes, as SQLite does.
        var engine = DeployChanges.To.PostgresqlDatabase(connectionString);
        RunMigrations(
            engine,
            "postgres",
            key: "TEXT COLLATE \"C\"",
            time: "TIMESTAMPTZ",
            json: "JSONB",
            bytes: "BYTEA"
        );
    }

    /// <summary>
    /// Makes instances that start together take turns. The lock ends with its transaction, when the
    /// result is disposed.
    /// </summary>
    public IDisposable LockSchema()
    {
        var connection = _source.OpenConnection();
        try
        {
            connection.Execute(
                "SELECT pg_advisory_xact_lock(@MigrationLock)",
                new { MigrationLock },
                connection.BeginTransaction(),
                commandTimeout: 0
            );
            return connection;
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    public override void Dispose() => _source.Dispose();

    protected override DbConnection CreateConnection() => _source.CreateConnection();
}
