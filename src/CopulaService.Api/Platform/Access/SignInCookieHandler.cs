using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.Extensions.Options;

namespace CopulaService.Api.Platform.Access;

/// <summary>
/// Authenticates a request for a page by its cookie, with the roles that the key has now.
/// </summary>
internal sealed class SignInCookieHandler(
    SignInTickets tickets,
    IOptionsMonitor<AuthenticationSchemeOptions> options,
    ILoggerFactory logs,
    UrlEncoder encoder
) : AuthenticationHandler<AuthenticationSchemeOptions>(options, logs, encoder)
{
    public const string Name = "SignInCookie";
    public const string Cookie = "copula-sign-in";

    protected override async Task<AuthenticateResult> HandleAuthenticateAsync() =>
        Request.Cookies[Cookie] is { } ticket
            ? Identities.ResultFor(await tickets.ReadAsync(ticket, Context.RequestAborted), Name)
            : AuthenticateResult.NoResult();
}
