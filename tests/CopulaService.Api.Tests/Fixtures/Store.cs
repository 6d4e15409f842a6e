namespace CopulaService.Api.Tests.Fixtures;

/// <summary>An empty database of either kind, and the settings that point a process at it.</summary>
internal sealed class Store : IDisposable
{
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

    public string[] Arguments => [$"ConnectionStrings:Registry={ConnectionString}", $"Registry:DataDirectory={Folder}"];

    public Service Open() => new(("ConnectionStrings:Registry", ConnectionString), ("Registry:DataDirectory", Folder));

    public void Dispose()
    {
        _server.Dispose();
        _folder.Dispose();
    }
}
