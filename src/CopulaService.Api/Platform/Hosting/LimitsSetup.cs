using System.ComponentModel.DataAnnotations;
using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace CopulaService.Api.Platform.Hosting;

/// <summary>
/// Reads the limits from the settings, and applies those that the web server and the host enforce.
/// </summary>
internal static class LimitsSetup
{
    private const int MultipartOverhead = 1 << 20;

    public static IServiceCollection AddLimits(
        this IServiceCollection services,
        IConfiguration settings
    )
    {
        var limits = Read(settings.GetSection(nameof(Limits)));
        return services
            .AddSingleton(limits)
            .Configure<HostOptions>(host =>
                host.ShutdownTimeout = TimeSpan.FromSeconds(limits.ShutdownSeconds)
            )
            // The server's own limit is only a fallback. The routes count bytes themselves, so that
            // their error can name the setting to raise.
            .Configure<KestrelServerOptions>(server =>
                server.Limits.MaxRequestBodySize =
                    Math.Max(limits.UploadBytes, limits.JsonBytes) + MultipartOverhead
            );
    }

    private static Limits Read(IConfigurationSection section)
    {
        try
        {
            var limits = section.Get<Limits>(binder => binder.ErrorOnUnknownConfiguration = true)
                ?? new();
            Validator.ValidateObject(limits, new(limits), validateAllProperties: true);
            return limits;
        }
        catch (Exception refusal) when (refusal is InvalidOperationException or ValidationException)
        {
            throw SettingsException.At(section, refusal.Message);
        }
    }
}
