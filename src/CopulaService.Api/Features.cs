using CopulaService.Api.Aliases;
using CopulaService.Api.Comparisons;
using CopulaService.Api.Datasets;
using CopulaService.Api.Fits;
using CopulaService.Api.FrequencySeverity;
using CopulaService.Api.Models;
using CopulaService.Api.Portfolios;
using CopulaService.Api.Pricing;
using CopulaService.Api.Simulations;

namespace CopulaService.Api;

/// <summary>Registers what the routes are built on.</summary>
internal static class Features
{
    public static IServiceCollection AddFeatures(this IServiceCollection services) => services
        .AddSingleton(TimeProvider.System)
        .AddSingleton<ProtectedAliases>()
        .AddSingleton<AliasCache>()
        .AddSingleton<VersionCache>()
        .AddSingleton<PreparedModels>()
        .AddHostedService<RegistryFollower>()
        .AddHostedService<QuoteWarmUp>()
        .AddSingleton<FrequencySeverityFits>()
        .AddSingleton<SimulationPlanner>()
        .AddSingleton<Aggregates>()
        .AddSingleton<VineFits>()
        .AddSingleton<CopulaFits>()
        .AddSingleton<CommonScores>()
        .AddSingleton<ClaimTables>()
        .AddSingleton<DatasetUploads>();
}
