using System.Globalization;
using Serilog;
using Serilog.Configuration;
using Serilog.Events;
using Serilog.Formatting.Compact;

namespace CopulaService.Api.Platform.Monitoring;

/// <summary>
/// Structured logs on standard output: plain lines for a terminal, JSON lines for anything else.
/// </summary>
internal static class Logs
{
    public static void AddLogs(this WebApplicationBuilder builder)
    {
        builder.Logging.ClearProviders();
        builder.Services.AddSerilog(
            log =>
                log.MinimumLevel.Override("Microsoft.AspNetCore", LogEventLevel.Warning)
                    .MinimumLevel.Override("Quartz", LogEventLevel.Warning)
                    .ReadFrom.Configuration(builder.Configuration)
                    // A request only queues its entry. If the output falls behind, entries are
                    // dropped and quotes are not held up.
                    .WriteTo.Async(queued =>
                        queued.Sink(
                            LoggerSinkConfiguration.Wrap(
                                console => new RedactingSink(console),
                                sink =>
                                    _ = Console.IsOutputRedirected
                                        ? sink.Console(new RenderedCompactJsonFormatter())
                                        : sink.Console(formatProvider: CultureInfo.InvariantCulture)
                            )
                        )
                    ),
            preserveStaticLogger: true
        );
    }

    /// <summary>
    /// One entry for each request, with no query or body. Health probes that pass are logged only
    /// at Debug.
    /// </summary>
    public static void UseRequestLogs(this WebApplication app) =>
        app.UseSerilogRequestLogging(options =>
        {
            options.Logger = app.Services.GetRequiredService<Serilog.ILogger>();
            options.GetLevel = (context, _, exception) =>
                exception is not null
                || context.Response.StatusCode >= StatusCodes.Status500InternalServerError
                    ? LogEventLevel.Error
                : context.Request.Path.StartsWithSegments("/health") ? LogEventLevel.Debug
                : LogEventLevel.Information;
        });
}
