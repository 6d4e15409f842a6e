using CopulaService.Api.Models;
using CopulaService.Infrastructure.Registry;

namespace CopulaService.Api.Tests.Models;

public sealed class VersionCacheTests
{
    [Fact]
    public async Task A_change_shows_at_once_if_made_here_and_after_a_second_if_made_elsewhere()
    {
        using var folder = new TemporaryFolder();
        using var here = new SqliteDatabase(folder.Path);
        using var elsewhere = new SqliteDatabase(folder.Path);
        here.Migrate();
        var clock = new Clock();
        using var cache = new VersionCache(new ModelRegistry(here), here, clock);

        await Add(here);
        var first = await cache.GetAsync("home", "latest", default);
        await Add(here);
        Assert.Equal(2, await Latest());

        await Add(elsewhere);
        Assert.Equal(2, await Latest());
        clock.Seconds++;
        Assert.Equal(3, await Latest());
        Assert.Same(first, await cache.GetAsync("home", "1", default));

        static Task Add(Database database) => new ModelRegistry(database).AddVersionAsync(new("home", "vine", "{}"), new("ann"));
        async Task<int> Latest() => (await cache.GetAsync("home", "latest", default)).Version;
    }

    private sealed class Clock : TimeProvider
    {
        public long Seconds { get; set; }

        public override long GetTimestamp() => Seconds * TimestampFrequency;
    }
}
