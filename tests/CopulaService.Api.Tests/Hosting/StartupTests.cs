using CopulaService.Api.Hosting;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Hosting;

namespace CopulaService.Api.Tests.Hosting;

public sealed class StartupTests
{
    [Fact]
    public void The_demo_flag_does_not_swallow_the_next_argument()
    {
        var args = CommandLine.ToSettings(["--demo", "--urls", "http://localhost:1"]);
        var settings = new ConfigurationBuilder().AddCommandLine(args).Build();
        Assert.Equal((true, "http://localhost:1"), (settings.GetValue<bool>(CommandLine.Demo), settings["urls"]));
    }

    [Theory]
    [InlineData("Limits:Rows", "0", "Rows")]
    [InlineData("Limits:Rowz", "5", "Rowz")]
    public async Task A_wrong_limit_stops_the_host_from_starting(string key, string value, string named)
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Configuration.AddInMemoryCollection([new(key, value)]);
        builder.Services.AddLimits();
        using var host = builder.Build();

        Assert.Contains(named, (await Assert.ThrowsAnyAsync<Exception>(() => host.StartAsync())).Message, StringComparison.Ordinal);
    }

    [PostgresFact]
    public async Task Readiness_and_writes_follow_the_database_down_and_up()
    {
        using var server = new PostgresServer();
        using var service = new Service(("ConnectionStrings:Registry", server.CreateDatabase()), ("Serilog:MinimumLevel:Default", "Fatal"));
        await service.Get("/health/ready").Json();

        server.Stop();
        await service.Upload("a\n1\n").Problem(503, "database-unavailable");
        await service.Get("/health/ready").Problem(503, "database-unavailable");
        await service.Get("/health/live").Json();

        server.Start();
        await service.Get("/health/ready").Json();
        await service.Upload("a\n1\n").Json(201);
    }
}
