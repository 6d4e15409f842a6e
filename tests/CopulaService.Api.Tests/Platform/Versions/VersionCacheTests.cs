using CopulaService.Api.Platform.Monitoring;
using CopulaService.Api.Platform.Versions;
using CopulaService.Infrastructure.Databases;
using CopulaService.Infrastructure.Registry;
using Microsoft.Extensions.DependencyInjection;

namespace CopulaService.Api.Tests.Platform.Versions;

public sealed class VersionCacheTests
{
    [Fact]
    public async Task A_change_shows_at_once_if_made_here_and_after_catching_up_if_made_elsewhere()
    {
        using var folder = new TemporaryFolder();
        using var here = new SqliteDatabase(folder.Path);
        using var elsewhere = new SqliteDatabase(folder.Path);
        here.Migrate();
        using var services = new ServiceCollection()
            .AddMetrics()
            .AddSingleton<Telemetry>()
            .BuildServiceProvider();
        var aliases = new AliasCache(new ModelRegistry(here), here);
        using var cache = new VersionCache(
            new ModelRegistry(here),
            aliases,
            services.GetRequiredService<Telemetry>()
        );

        await Add(here);
        var first = await cache.GetAsync("home", "latest", default);
        await Add(here);
        Assert.Equal(2, await Latest());

        await Add(elsewhere);
        Assert.Equal(2, await Latest());
        await aliases.CatchUpAsync(default);
        Assert.Equal(3, await Latest());
        Assert.Same(first, await cache.GetAsync("home", "1", default));

        static Task Add(Database database) =>
            new ModelRegistry(database).AddVersionAsync(new("home", "vine", "{}"), new("ann"));
        async Task<int> Latest() => (await cache.GetAsync("home", "latest", default)).Version;
    }

    [PostgresFact]
    public async Task An_aliased_version_is_ready_at_start_up_and_is_priced_with_no_database()
    {
        using var server = new PostgresServer();
        using var service = new Service(("ConnectionStrings:Registry", server.CreateDatabase()));
        await service
            .Post("/v1/models/home/versions", new { document = HomeService.Document })
            .Json(201);
        await service.Put("/v1/models/home/aliases/live", new { version = 1 }).Json();
        service.Restart();
        server.Stop();

        const string Live = "/v1/models/home/versions/live";
        Near.Relative(
            1.02755,
            (
                await service.Post($"{Live}/quotes", """{"terms":{"deductible":500}}""").Json()
            ).Number("loadingFactor"),
            0.005
        );
        await service
            .Post(
                $"{Live}/conditional-expectation",
                """{"target":"fire","given":[{"peril":"flood","aboveAmount":0}]}"""
            )
            .Json();
    }
}
