using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace CopulaService.Api.Platform.Monitoring;

/// <summary>
/// Sends metrics and traces to an OpenTelemetry collector, if the standard setting names one.
/// </summary>
internal static class TelemetrySetup
{
    public static void AddTelemetry(this WebApplicationBuilder builder)
    {
        builder.Services.AddSingleton<Telemetry>();
        if (string.IsNullOrEmpty(builder.Configuration["OTEL_EXPORTER_OTLP_ENDPOINT"]))
        {
            return;
        }

        var telemetry = builder
            .Services.AddOpenTelemetry()
            .ConfigureResource(resource =>
                resource
                    .AddService(
                        Telemetry.Name,
                        serviceVersion: typeof(Telemetry).Assembly.GetName().Version?.ToString(3)
                    )
                    .AddEnvironmentVariableDetector()
            );
        telemetry.WithMetrics(metrics =>
            metrics
                .AddMeter(Telemetry.Name, "System.Runtime")
                .AddAspNetCoreInstrumentation()
                .AddOtlpExporter()
        );
        telemetry.WithTracing(traces =>
            traces
                .AddSource(Telemetry.Name)
                .AddAspNetCoreInstrumentation(server =>
                    server.Filter = http => !http.Request.Path.StartsWithSegments("/health")
                )
                .AddOtlpExporter()
        );
    }
}
