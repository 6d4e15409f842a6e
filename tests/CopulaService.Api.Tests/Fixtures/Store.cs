using Dapper;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace CopulaService.Api.Tests.Fixtures;

/// <summary>
/// An empty database of either kind, and the settings that point a process at it.
/// </summary>
internal sealed class Store : IDisposable
{
    private const string DatabaseFile = "registry.db";
    private const string Dump = "registry.sql";

    private readonly TemporaryFolder _folder = new();
    private readonly PostgresServer _server = new();

    public Store(bool postgres)
    {
        Skip.If(postgres && PostgresServer.SkipReason is not null, PostgresServer.SkipReason);
        ConnectionString = postgres ? _server.CreateDatabase() : "";
    }

    /// <summary>Empty for SQLite.</summary>
    public string ConnectionString { get; }

    public string Folder => _folder.Path;

    public string[] Arguments =>
        [$"ConnectionStrings:Registry={ConnectionString}", $"Registry:DataDirectory={Folder}"];

    private string Url => UrlOf(new(ConnectionString));

    public Service Open(params (string Key, string Value)[] settings) =>
        new([
            ("ConnectionStrings:Registry", ConnectionString),
            ("Registry:DataDirectory", Folder),
            .. settings,
        ]);

    /// <summary>
    /// Copies a stopped service's data to the folder, as <c>registry.db</c> or <c>registry.sql</c>.
    /// </summary>
    public void SaveTo(string folder)
    {
        if (ConnectionString.Length > 0)
        {
            // An older psql does not know the \restrict and \unrestrict that a newer pg_dump
            // writes.
            File.WriteAllLines(
                Path.Combine(folder, Dump),
                PostgresServer
                    .Run("pg_dump", "--no-owner", Url)
                    .Split('\n')
                    .Where(line => line.Split(' ')[0] is not (@"\restrict" or @"\unrestrict"))
            );
            return;
        }

        using var connection = new SqliteConnection(
            $"Data Source={Path.Combine(Folder, DatabaseFile)};Pooling=false"
        );
        connection.Execute("VACUUM INTO @copy", new { copy = Path.Combine(folder, DatabaseFile) });
    }

    public void RestoreFrom(string folder)
    {
        if (ConnectionString.Length > 0)
        {
            PostgresServer.RunWithInput(
                File.ReadAllText(Path.Combine(folder, Dump)),
                "psql",
                "-Xq",
                "-v",
                "ON_ERROR_STOP=1",
                Url
            );
        }
        else
        {
            File.Copy(Path.Combine(folder, DatabaseFile), Path.Combine(Folder, DatabaseFile));
        }
    }

    public void Dispose()
    {
        _server.Dispose();
        _folder.Dispose();
    }

    private static string UrlOf(NpgsqlConnectionStringBuilder parts) =>
        $"postgresql://{parts.Username}@{parts.Host}:{parts.Port}/{parts.Database}";
}
