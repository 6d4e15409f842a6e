using System.Globalization;
using System.Threading.RateLimiting;
using CopulaService.Api.Platform.Hosting;
using CopulaService.Api.Platform.Http;
using Microsoft.AspNetCore.RateLimiting;

namespace CopulaService.Api.Platform.Access;

/// <summary>
/// Limits each caller to <see cref="Limits.RequestsPerMinute"/>, with a token bucket that refills
/// evenly.
/// </summary>
internal static class RequestRates
{
    public static IServiceCollection AddRequestRates(this IServiceCollection services)
    {
        services.AddOptions<RateLimiterOptions>().Configure<Limits>(Configure);
        return services.AddRateLimiter();
    }

    private static void Configure(RateLimiterOptions options, Limits limits)
    {
        var interval = TimeSpan.FromMinutes(1) / limits.RequestsPerMinute;
        Func<string, TokenBucketRateLimiterOptions> bucket = _ =>
            new()
            {
                TokenLimit = limits.RequestsPerMinute,
                TokensPerPeriod = 1,
                ReplenishmentPeriod = interval,
            };

        // Only /v1 is counted. Anonymous callers share one allowance, so counting the open routes
        // would let a stranger lock out the health probes.
        options.GlobalLimiter = PartitionedRateLimiter.Create<HttpContext, string>(http =>
            http.Request.Path.StartsWithSegments("/v1")
                ? RateLimitPartition.GetTokenBucketLimiter(new Caller(http).Name, bucket)
                : RateLimitPartition.GetNoLimiter("")
        );
        options.OnRejected = async (rejected, _) =>
        {
            var response = rejected.HttpContext.Response;
            response.Headers.RetryAfter = Math.Ceiling(interval.TotalSeconds)
                .ToString(CultureInfo.InvariantCulture);
            await Problems.WriteAsync(
                response,
                new(
                    StatusCodes.Status429TooManyRequests,
                    "too-many-requests",
                    $"One caller may send {limits.RequestsPerMinute} requests a minute. "
                        + "Slow down, or raise Limits__RequestsPerMinute."
                )
            );
        };
    }
}
