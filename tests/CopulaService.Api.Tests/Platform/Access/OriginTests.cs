namespace CopulaService.Api.Tests.Platform.Access;

public sealed class OriginTests(Service open) : IClassFixture<Service>
{
    private const string Dashboard = "https://dashboard.example";

    [Theory]
    [InlineData("urls=http://0.0.0.0:0")]
    [InlineData("urls=", "http_ports=0")]
    [InlineData("Kestrel:Endpoints:Public:Url=http://*:0")]
    public async Task Without_authentication_it_will_not_listen_beyond_loopback(
        params string[] settings
    )
    {
        using var folder = new TemporaryFolder();
        var (code, _, errors) = await ServiceProcess.RunAsync([
            $"--Registry:DataDirectory={folder.Path}",
            .. settings.Select(setting => $"--{setting}"),
        ]);

        Assert.Equal(1, code);
        Assert.StartsWith("Refusing to listen on", errors, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Host", "rebound.example:5080", "foreign-host")]
    [InlineData("Host", "localhost.rebound.example", "foreign-host")]
    [InlineData("Origin", Dashboard, "foreign-origin")]
    [InlineData("Origin", "http://localhost:3000", "foreign-origin")]
    [InlineData("Origin", "null", "foreign-origin")]
    public async Task Without_authentication_a_foreign_page_is_refused(
        string header,
        string value,
        string code
    )
    {
        await open.Upload("a\n1\n", "", (header, value)).Problem(403, code);
        await open.Get("/swagger/v1/swagger.json", (header, value)).Problem(403, code);
    }

    [Theory]
    [InlineData("localhost:5080")]
    [InlineData("127.0.0.1:5080")]
    [InlineData("[::1]:5080")]
    public Task Its_own_pages_are_served(string host) =>
        open.Get("/v1/models", ("Host", host), ("Origin", $"http://{host}")).Json();

    [Fact]
    public async Task A_listed_dashboard_is_served_without_authentication()
    {
        using var service = new Service(("Cors:Origins:0", $"{Dashboard}/"));
        var reply = await service.Get("/v1/models", ("Origin", Dashboard));
        Assert.Equal(
            (200, Dashboard),
            (reply.Status, reply.Headers.GetValues("Access-Control-Allow-Origin").Single())
        );
    }

    [Fact]
    public async Task With_authentication_any_host_is_served_and_only_a_listed_origin_may_read()
    {
        using var service = new Service([
            ("Cors:Origins:0", Dashboard),
            .. KeyedService.Key("reader", "reader"),
        ]);
        var preflight = await service.Send(
            HttpMethod.Options,
            "/v1/models",
            null,
            ("Origin", Dashboard),
            ("Access-Control-Request-Method", "GET"),
            ("Access-Control-Request-Headers", "x-api-key")
        );
        var error = await service.Get(
            "/v1/models/none",
            ("Origin", Dashboard),
            KeyedService.As("reader")
        );
        var other = await service.Get(
            "/v1/models",
            ("Origin", "https://other.example"),
            ("Host", "api.example"),
            KeyedService.As("reader")
        );

        Assert.Equal(
            (204, "x-api-key"),
            (preflight.Status, preflight.Headers.GetValues("Access-Control-Allow-Headers").Single())
        );
        Assert.Contains(
            "Model-Hash",
            error.Headers.GetValues("Access-Control-Expose-Headers").Single(),
            StringComparison.Ordinal
        );
        Assert.False(error.Headers.Contains("Access-Control-Allow-Credentials"));
        Assert.Equal(
            (200, false),
            (other.Status, other.Headers.Contains("Access-Control-Allow-Origin"))
        );
    }
}
