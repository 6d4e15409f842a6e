using System.Text;
using CopulaService.Api.Platform.Operations;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Mvc.Testing;
using Microsoft.Extensions.DependencyInjection;

namespace CopulaService.Api.Tests.Fixtures;

/// <summary>
/// The whole service in memory, on a SQLite database of its own. Use it as a class fixture, or make
/// one with settings.
/// </summary>
public class Service : IDisposable
{
    private const string DatabaseFile = "registry.db";

    private static readonly (string, string) Demo = ("Demo", "true");

    // Fitting the demo takes many seconds, so it is done once, and its database is copied.
    private static readonly Lazy<byte[]> DemoDatabase = new(() =>
    {
        using var store = new Store(postgres: false);
        using var copy = new TemporaryFolder();
        store.Open(Demo).Dispose();
        store.SaveTo(copy.Path);
        return File.ReadAllBytes(Path.Combine(copy.Path, DatabaseFile));
    });

    private readonly TemporaryFolder _folder = new();
    private readonly (string Key, string Value)[] _settings;
    private WebApplicationFactory<Program> _factory;

    public Service()
        : this([]) { }

    protected internal Service(params (string Key, string Value)[] settings)
        : this(null, settings) { }

    private Service(byte[]? database, (string Key, string Value)[] settings)
    {
        if (database is not null)
        {
            File.WriteAllBytes(Path.Combine(_folder.Path, DatabaseFile), database);
        }

        _settings = settings;
        (_factory, Client) = Start();
    }

    public HttpClient Client { get; private set; }

    /// <summary>A service that was started with the demo, and is now started again.</summary>
    public static Service WithDemo(params (string Key, string Value)[] settings) =>
        new(DemoDatabase.Value, [Demo, .. settings]);

    public T Resolve<T>()
        where T : notnull => _factory.Services.GetRequiredService<T>();

    /// <summary>Stops the service and starts it again on the same data.</summary>
    public void Restart()
    {
        _factory.Dispose();
        (_factory, Client) = Start();
    }

    public Task<Reply> Get(string path, params (string Name, string Value)[] headers) =>
        Send(HttpMethod.Get, path, null, headers);

    public Task<Reply> Delete(string path) => Send(HttpMethod.Delete, path, null);

    /// <summary>
    /// The body is JSON text, <see cref="HttpContent"/>, or an object to serialise.
    /// </summary>
    public Task<Reply> Post(
        string path,
        object body,
        params (string Name, string Value)[] headers
    ) => Send(HttpMethod.Post, path, body, headers);

    public Task<Reply> Put(string path, object body) => Send(HttpMethod.Put, path, body);

    public Task<Reply> Upload(
        string csv,
        string query = "",
        params (string Name, string Value)[] headers
    ) => Post($"/v1/datasets{query}", new ByteArrayContent(Encoding.UTF8.GetBytes(csv)), headers);

    /// <summary>Uploads the text, which must succeed, and returns the dataset's id.</summary>
    public async Task<string> Dataset(string csv) => (await Upload(csv).Json(201)).Text("id");

    public Task<Reply> Send(
        HttpMethod method,
        string path,
        object? body,
        params (string Name, string Value)[] headers
    ) => Client.Call(method, path, body, headers);

    public void Dispose()
    {
        _factory.Dispose();
        _folder.Dispose();
        GC.SuppressFinalize(this);
    }

    private (WebApplicationFactory<Program>, HttpClient) Start()
    {
        var started = new Factory([
            ("ConnectionStrings:Registry", ""),
            ("Registry:DataDirectory", _folder.Path),
            ("Serilog:MinimumLevel:Default", "Error"),
            .. _settings,
        ]);
        var client = started.CreateClient();
        client.Timeout = TimeSpan.FromMinutes(10);
        return (started, client);
    }

    private sealed class Factory((string Key, string Value)[] settings)
        : WebApplicationFactory<Program>
    {
        protected override void ConfigureWebHost(IWebHostBuilder builder)
        {
            builder.UseEnvironment("Production");
            builder.ConfigureServices(services =>
                services.AddSingleton<IOperation, WaitUntilCancelled>()
            );
            foreach (var (key, value) in settings)
            {
                builder.UseSetting(key, value);
            }
        }
    }
}
