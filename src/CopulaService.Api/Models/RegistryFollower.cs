using System.Threading.Channels;
using CopulaService.Api.Hosting;
using CopulaService.Domain.Pricing;
using CopulaService.Infrastructure.Documents;

namespace CopulaService.Api.Models;

/// <summary>Keeps up with other instances' changes, and prepares each version that an alias points at before it is asked for.</summary>
internal sealed partial class RegistryFollower(
    AliasCache aliases, VersionCache versions, PreparedModels models, ILogger<RegistryFollower> logger) : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(250);

    private readonly Channel<Pricer> _halfWarm = Channel.CreateUnbounded<Pricer>();

    /// <summary>The service starts listening only when every aliased version can be quoted.</summary>
    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        await aliases.CatchUpAsync(cancellationToken);
        await PrepareQuotesAsync(cancellationToken);
        await base.StartAsync(cancellationToken);
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.WhenAll(FollowAsync(stoppingToken), PrepareAsync(stoppingToken), WarmAsync(stoppingToken));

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
                await aliases.CatchUpAsync(stopping);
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

    private async Task PrepareAsync(CancellationToken stopping)
    {
        while (await aliases.Promotions.WaitToReadAsync(stopping))
        {
            await PrepareQuotesAsync(stopping);
        }
    }

    // Conditional expectations take far longer to prepare than quotes, and get one background thread.
    private async Task WarmAsync(CancellationToken stopping)
    {
        await foreach (var pricer in _halfWarm.Reader.ReadAllAsync(stopping))
        {
            await HeavyWork.OnOwnThread(() => pricer.Warm(stopping), stopping);
        }
    }

    private async Task PrepareQuotesAsync(CancellationToken cancellation)
    {
        while (aliases.Promotions.TryRead(out var promoted))
        {
            try
            {
                var version = await versions.GetAsync(promoted.Model, $"{promoted.Version}", cancellation);
                if (version.Kind == ModelDocument.VineKind && models.HasRoom)
                {
                    _halfWarm.Writer.TryWrite(await models.VineOf(version).Pricer);
                }
            }
            catch (Exception exception) when (!cancellation.IsCancellationRequested)
            {
                LogUnprepared(logger, exception, promoted.Model, promoted.Version);
            }
        }
    }
}
