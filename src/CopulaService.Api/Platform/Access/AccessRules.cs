using CopulaService.Api.Platform.Access.SingleSignOn;
using static CopulaService.Api.Platform.Access.Roles;

namespace CopulaService.Api.Platform.Access;

/// <summary>Who may call a route.</summary>
/// <param name="Route">
/// A route's pattern. One that ends in * covers that route and all below it.
/// </param>
/// <param name="Roles">Any one of these will do. Null lets anyone call.</param>
internal sealed record AccessRule(string Method, string Route, string[]? Roles)
{
    /// <summary>True for an HTML page, which also accepts the sign-in cookie.</summary>
    public bool IsPage { get; init; }

    /// <summary>The roles that apply instead if the route's alias is protected.</summary>
    public string[]? RolesIfProtected { get; init; }

    /// <summary>
    /// Whoever started the job that the route names may call it too, whatever their role.
    /// </summary>
    public bool AllowsJobStarter { get; init; }

    public bool Covers(string method, ReadOnlySpan<char> route) =>
        method == Method
        && (
            Route[^1] == '*'
                ? route.StartsWith(Route.AsSpan(..^1))
                    && route[(Route.Length - 1)..] is [] or ['/', ..]
                : route.SequenceEqual(Route)
        );
}

/// <summary>
/// The one table of who may call what. The first rule that covers a route decides, and a route with
/// none is closed.
/// </summary>
internal static class AccessRules
{
    private const string Version = "/v1/models/{name}/versions/{ref}";

    private static readonly AccessRule[] Table =
    [
        new("POST", $"{Version}/quotes", [Rating, Modeller]),
        new("POST", $"{Version}/quotes/batch", [Rating, Modeller]),
        new("POST", $"{Version}/conditional-expectation", [Rating, Modeller]),
        new("POST", $"{Version}/corrections", [Rating, Modeller]),
        // The job routes themselves show a caller only their own jobs, unless the caller is a
        // modeller. A reader can start a job too, for a long report, so its starter is also
        // allowed.
        new("GET", "/v1/jobs*", [Rating, Modeller]) { AllowsJobStarter = true },
        new("DELETE", "/v1/jobs/{id}", [Rating, Modeller]) { AllowsJobStarter = true },
        new("GET", "/health/live", null),
        new("GET", "/health/ready", null),
        new("HEAD", "/health/live", null),
        new("HEAD", "/health/ready", null),
        new("GET", SignInRoutes.Path, null),
        new("POST", SignInRoutes.Path, null),
        new("GET", ProviderRoutes.StartPath, null),
        new("GET", SwaggerSession.CallerPath, null),
        new("GET", SwaggerSession.ScriptPath, null),
        new("GET", SignOutRoutes.Path, null),
        new("POST", SignOutRoutes.Path, null),
        new("GET", "/", Readers) { IsPage = true },
        new("GET", $"{Version}/report", Readers) { IsPage = true },
        new("GET", $"{Version}/backtests/{{id}}/report", Readers) { IsPage = true },
        new("GET", "/v1/models*", Readers),
        new("GET", "/v1/backtests*", Readers),
        new("GET", "/v1/events*", Readers),
        new("GET", "/v1/copulas*", Readers),
        new("POST", $"{Version}/reviews", [Approver]),
        new("PUT", "/v1/models/{name}/aliases/{alias}", [Modeller])
        {
            RolesIfProtected = [Approver],
        },
        new("DELETE", "/v1/models/{name}/aliases/{alias}", [Modeller])
        {
            RolesIfProtected = [Approver],
        },
        new("PUT", "/v1/models/{name}/status", [Modeller]),
        new("GET", "/v1/datasets*", [Modeller]),
        new("POST", "/v1/datasets*", [Modeller]),
        new("DELETE", "/v1/datasets/{id}", [Modeller]),
        new("POST", "/v1/fits*", [Modeller]),
        new("POST", "/v1/dependence-tests", [Modeller]),
        new("POST", "/v1/models/{name}/versions", [Modeller]),
        new("POST", $"{Version}/score", [Modeller]),
        new("POST", $"{Version}/backtests", [Modeller]),
        new("POST", $"{Version}/aggregate", [Modeller]),
        new("POST", $"{Version}/samples", [Modeller]),
        new("POST", "/v1/copulas*", [Modeller]),
        new("POST", "/v1/simulations", [Modeller]),
    ];

    public static AccessRule? For(HttpContext http) =>
        http.GetEndpoint() is RouteEndpoint { RoutePattern.RawText: { } route }
            ? For(HttpMethods.GetCanonicalizedValue(http.Request.Method), route)
            : null;

    public static AccessRule? For(string method, string route)
    {
        // The root of a group has a trailing slash.
        var trimmed = route.Length > 1 ? route.AsSpan().TrimEnd('/') : route;
        foreach (var rule in Table)
        {
            if (rule.Covers(method, trimmed))
            {
                return rule;
            }
        }

        return null;
    }
}
