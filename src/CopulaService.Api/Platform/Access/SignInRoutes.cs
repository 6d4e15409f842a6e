using CopulaService.Api.Platform.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.WebUtilities;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace CopulaService.Api.Platform.Access;

/// <summary>
/// Swaps a key for a cookie, since a browser that follows a link cannot send a header.
/// </summary>
internal static class SignInRoutes
{
    public const string Path = "/sign-in";

    public static void MapSignIn(this IEndpointRouteBuilder routes)
    {
        routes.MapGet(Path, Show).ExcludeFromDescription();
        routes.MapPost(Path, SignInAsync).ExcludeFromDescription();
    }

    private static IResult Show(string? returnUrl, AuthSettings settings) =>
        settings.IsOn ? new SignInPage(Status200OK) : TypedResults.Redirect(LocalOrHome(returnUrl));

    private static async Task<IResult> SignInAsync(
        string? returnUrl,
        HttpContext http,
        AuthSettings settings,
        SignInTickets tickets
    )
    {
        var request = http.Request;
        if (Origins.IsCrossOrigin(request))
        {
            return new SignInPage(
                Status403Forbidden,
                "That form came from another site. Sign in here instead."
            );
        }

        if (
            await ReadKeyAsync(request) is not { } presented
            || ApiKey.Find(settings.Keys, presented) is not { } key
        )
        {
            return new SignInPage(Status401Unauthorized, "That key is not known.");
        }

        if (!key.Roles.Intersect(Roles.Readers).Any())
        {
            return new SignInPage(
                Status403Forbidden,
                "That key cannot open pages. It needs the role reader, approver or modeller."
            );
        }

        http.Response.Cookies.Append(
            SignInCookieHandler.Cookie,
            await tickets.IssueAsync(key, http.RequestAborted),
            new()
            {
                HttpOnly = true,

                // Lax lets a link in an email open a report. That is safe, because no route that
                // changes anything accepts the cookie.
                SameSite = SameSiteMode.Lax,

                // Behind a proxy that terminates TLS, only the Origin header shows that the browser
                // used HTTPS.
                Secure =
                    request.IsHttps
                    || request
                        .Headers.Origin.ToString()
                        .StartsWith("https:", StringComparison.Ordinal),
            }
        );
        http.Response.Headers.Location = LocalOrHome(returnUrl);
        return TypedResults.StatusCode(Status303SeeOther);
    }

    /// <summary>
    /// Reads the body itself, as <see cref="RequestChecks"/> has relabelled the form as JSON.
    /// </summary>
    private static async Task<string?> ReadKeyAsync(HttpRequest request)
    {
        using var reader = new FormReader(request.Body)
        {
            ValueCountLimit = 8,
            KeyLengthLimit = 64,
            ValueLengthLimit = 1024,
        };
        try
        {
            return
                (await reader.ReadFormAsync(request.HttpContext.RequestAborted)).GetValueOrDefault(
                    "key"
                )
                    is [{ } key]
                ? key.Trim()
                : null;
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    private static string LocalOrHome(string? url) =>
        url is ['/', ..]
        && RedirectHttpResult.IsLocalUrl(url)
        && !url.AsSpan().ContainsAnyExceptInRange('!', '~')
            ? url
            : "/";
}
