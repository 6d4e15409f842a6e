using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.JwtBearer;
using Microsoft.Extensions.Options;

namespace CopulaService.Api.Platform.Access;

/// <summary>
/// Accepts the identity provider's tokens. Its discovery document supplies the issuer and the
/// signing keys.
/// </summary>
internal static class BearerTokens
{
    public const string Name = JwtBearerDefaults.AuthenticationScheme;

    public static void AddBearerTokens(this AuthenticationBuilder schemes, JwtSettings jwt)
    {
        schemes.Services.AddSingleton<
            IPostConfigureOptions<JwtBearerOptions>,
            JwtBearerPostConfigureOptions
        >();
        schemes.AddScheme<JwtBearerOptions, JwtBearerHandler>(Name, options =>
        {
            (options.Authority, options.Audience) = (jwt.Authority.OriginalString, jwt.Audience);
            options.RequireHttpsMetadata = !jwt.Authority.IsLoopback;
            options.BackchannelHttpHandler = new SocketsHttpHandler
            {
                UseProxy = !jwt.Authority.IsLoopback,
            };
            options.MapInboundClaims = false;
            options.TokenValidationParameters.ClockSkew = TimeSpan.FromSeconds(30);
            options.Events = new() { OnTokenValidated = token => IdentifyAsync(token, jwt) };
        });
    }

    private static Task IdentifyAsync(TokenValidatedContext token, JwtSettings jwt)
    {
        var claims = token.Principal!;
        if (
            claims.FindAll(jwt.NameClaim).ToArray() is [{ Value: var name }]
            && Identities.IsName(name)
        )
        {
            token.Principal = Identities.Of(
                name,
                claims.FindAll(jwt.RoleClaim).Select(role => role.Value),
                Name
            );
        }
        else
        {
            token.Fail($"The claim {jwt.NameClaim} does not hold one usable name.");
        }

        return Task.CompletedTask;
    }
}
