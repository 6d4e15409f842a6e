using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.Extensions.Options;

namespace CopulaService.Api.Platform.Access;

/// <summary>Authenticates a request by its API key.</summary>
internal sealed class ApiKeyHandler(
    AuthSettings settings,
    IOptionsMonitor<AuthenticationSchemeOptions> options,
    ILoggerFactory logs,
    UrlEncoder encoder
) : AuthenticationHandler<AuthenticationSchemeOptions>(options, logs, encoder)
{
    public const string Name = "ApiKey";

    protected override Task<AuthenticateResult> HandleAuthenticateAsync() =>
        Task.FromResult(
            settings.IsOn && Request.Headers[ApiKey.Header] is [{ } key]
                ? Identities.ResultFor(ApiKey.Find(settings.Keys, key), Name)
                : AuthenticateResult.NoResult()
        );
}
