using CopulaService.Api.Hosting;
using CopulaService.Domain.Pricing;
using CopulaService.Infrastructure.Documents;

namespace CopulaService.Api.Models;

/// <summary>Keeps up with other instances' changes, and prepares each version that an alias points at before it is asked for.</summary>
internal sealed partial class RegistryFollower(VersionCache versions, PreparedModels models, ILogger<RegistryFollower> logger)
    : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(250);

    private readonly Queue<Pricer> _halfWarm = [];

    /// <summary>The service starts listening only when every aliased version can be quoted.</summary>
    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        await versions.CatchUpAsync(cancellationToken);
        await PrepareQuotesAsync(cancellationToken);
        await base.StartAsync(cancellationToken);
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.WhenAll(FollowAsync(stoppingToken), WarmAsync(stoppingToken));

    [LoggerMessage(LogLevel.Warning, "The registry cannot be read, so aliases stay where they were last seen")]
    private static partial void LogOutage(ILogger logger, Exception exception);

    [LoggerMessage(LogLevel.Warning, "Version {Version} of {Model} could not be prepared ahead of use")]
    private static partial void LogUnprepared(ILogger logger, Exception exception, string model, int version);

    private async Task FollowAsync(CancellationToken stopping)
    {
        using var timer = new PeriodicTimer(Interval);
        var failing = false;
        while (await timer.WaitForNextTickAsync(stopping))
        {
            try
            {
                await versions.CatchUpAsync(stopping);
                failing = false;
            }
            catch (Exception exception) when (!stopping.IsCancellationRequested)
            {
                if (!failing)
                {
                    LogOutage(logger, exception);
                }

                failing = true;
            }
        }
    }

    // Quotes come first. Conditional expectations take far longer to prepare, and get one background thread.
    private async Task WarmAsync(CancellationToken stopping)
    {
        while (_halfWarm.Count > 0 || await versions.Promotions.WaitToReadAsync(stopping))
        {
            await PrepareQuotesAsync(stopping);
            if (_halfWarm.TryDequeue(out var pricer))
            {
                await HeavyWork.OnOwnThread(() => pricer.Warm(stopping), stopping);
            }
        }
    }

    private async Task PrepareQuotesAsync(CancellationToken cancellation)
    {
        while (versions.Promotions.TryRead(out var promoted))
        {
            try
            {
                var version = await versions.GetAsync(promoted.Model, $"{promoted.Version}", cancellation);
                if (version.Kind == ModelDocument.VineKind && models.HasRoom)
                {
                    _halfWarm.Enqueue(await models.VineOf(version).Pricer);
                }
            }
            catch (Exception exception) when (!cancellation.IsCancellationRequested)
            {
                LogUnprepared(logger, exception, promoted.Model, promoted.Version);
            }
        }
    }
}
