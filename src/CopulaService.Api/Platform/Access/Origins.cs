using CopulaService.Api.Platform.Hosting;

namespace CopulaService.Api.Platform.Access;

/// <summary>Which web pages may call the service from a browser.</summary>
internal static class Origins
{
    private static readonly string[] ExposedHeaders =
    [
        "Location",
        "Retry-After",
        "Preference-Applied",
        "Model-Name",
        "Model-Version",
        "Model-Hash",
        "Warning-Codes",
        "Summary-Ids",
    ];

    /// <summary>
    /// Reads the origins that may call the service, in the form that a browser sends.
    /// </summary>
    public static string[] Read(IConfiguration settings)
    {
        var section = settings.GetSection("Cors:Origins");
        return
        [
            .. section
                .Entries()
                .Select(entry =>
                    Uri.TryCreate(entry.Value, UriKind.Absolute, out var origin)
                    && origin
                        is {
                            Scheme: "http" or "https",
                            PathAndQuery: "/",
                            UserInfo: "",
                            Fragment: ""
                        }
                        ? origin.GetLeftPart(UriPartial.Authority)
                        : throw SettingsException.At(
                            entry,
                            "Give one origin, with no path or wildcard, such as "
                                + "https://dashboard.example.com."
                        )
                ),
        ];
    }

    /// <summary>
    /// Credentials are not allowed, so another origin can send a key or a token but never the
    /// sign-in cookie.
    /// </summary>
    public static IServiceCollection AddCorsForOrigins(
        this IServiceCollection services,
        string[] origins
    ) =>
        services.AddCors(cors =>
            cors.AddDefaultPolicy(policy =>
                policy
                    .WithOrigins(origins)
                    .AllowAnyMethod()
                    .AllowAnyHeader()
                    .WithExposedHeaders(ExposedHeaders)
            )
        );

    /// <summary>
    /// Whether a page of another origin made the request. The browser's Sec-Fetch-Site header is
    /// trusted first, because comparing Origin with Host fails behind a proxy that changes Host.
    /// </summary>
    public static bool IsCrossOrigin(HttpRequest request) =>
        request.Headers["Sec-Fetch-Site"] is [{ } site]
            ? site is not ("same-origin" or "none")
            : HasForeignOrigin(request);

    public static bool HasForeignOrigin(HttpRequest request) =>
        request.Headers.Origin is { Count: > 0 } origin
        && !(
            origin.ToString().Split("://") is [_, var authority]
            && authority.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase)
        );
}
