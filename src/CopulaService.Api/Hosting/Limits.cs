using System.ComponentModel.DataAnnotations;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.Options;

namespace CopulaService.Api.Hosting;

/// <summary>Every stated limit. Each is a setting, such as <c>Limits__Rows</c>.</summary>
internal sealed class Limits
{
    /// <summary>The size of an uploaded file.</summary>
    [Range(1, double.MaxValue)]
    public long UploadBytes { get; set; } = 2L << 30;

    /// <summary>The size of a JSON request.</summary>
    [Range(1, 1 << 30)]
    public int JsonBytes { get; set; } = 64 << 20;

    /// <summary>The rows of a dataset.</summary>
    [Range(1, 1_000_000_000)]
    public int Rows { get; set; } = 20_000_000;

    /// <summary>The columns of a dataset.</summary>
    [Range(1, int.MaxValue)]
    public int Columns { get; set; } = 1000;

    /// <summary>The uploads, fits and simulations that run at once. Each may use every core.</summary>
    [Range(1, int.MaxValue)]
    public int HeavyRequests { get; set; } = 2;

    /// <summary>The uploads, fits and simulations that wait for their turn.</summary>
    [Range(0, int.MaxValue)]
    public int QueuedRequests { get; set; } = 32;
}

internal static class LimitsSetup
{
    private const int MultipartOverhead = 1 << 20;

    public static IServiceCollection AddLimits(this IServiceCollection services)
    {
        services.AddOptions<Limits>()
            .BindConfiguration(nameof(Limits), binder => binder.ErrorOnUnknownConfiguration = true)
            .ValidateDataAnnotations()
            .ValidateOnStart();

        // The server's own limit is only a backstop: the routes count bytes themselves, so that they can name the setting.
        services.AddOptions<KestrelServerOptions>().Configure<Limits>((server, limits) =>
            server.Limits.MaxRequestBodySize = Math.Max(limits.UploadBytes, limits.JsonBytes) + MultipartOverhead);
        return services.AddSingleton(provider => provider.GetRequiredService<IOptions<Limits>>().Value).AddSingleton<HeavyWork>();
    }
}
