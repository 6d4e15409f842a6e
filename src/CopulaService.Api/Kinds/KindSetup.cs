using CopulaService.Api.Kinds.Vines;
using CopulaService.Api.Platform.Versions;

namespace CopulaService.Api.Kinds;

/// <summary>
/// Registers the caches that turn a name and a reference into a model that is ready to price.
/// </summary>
internal static class KindSetup
{
    public static IServiceCollection AddModelCaches(this IServiceCollection services) =>
        services
            .AddSingleton<AliasCache>()
            .AddSingleton<VersionCache>()
            .AddSingleton<PreparedModels>()
            .AddSingleton<ReplicateCache>()
            .AddSingleton<AliasedModels>()
            .AddHostedService<RegistryFollower>();
}
