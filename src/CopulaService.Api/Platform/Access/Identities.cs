using System.Security.Claims;
using CopulaService.Domain.Registry;
using Microsoft.AspNetCore.Authentication;

namespace CopulaService.Api.Platform.Access;

/// <summary>
/// Gives a caller one name and their roles, in the same form whatever credential they sent.
/// </summary>
internal static class Identities
{
    public const string NameRule =
        "1 to 255 characters, with no space at either end, and neither 'anonymous' nor 'demo'";

    // The event history uses these names for unauthenticated callers and for the demo.
    private static readonly string[] Reserved = [Requester.Anonymous, "demo"];

    public static bool IsName(string name) =>
        name.Length is > 0 and <= 255
        && name == name.Trim()
        && !name.Any(char.IsControl)
        && !Reserved.Contains(name, StringComparer.OrdinalIgnoreCase);

    public static ClaimsPrincipal Of(string name, IEnumerable<string> roles, string scheme) =>
        new(
            new ClaimsIdentity(
                [
                    new(ClaimTypes.Name, name),
                    .. roles.Select(role => new Claim(ClaimTypes.Role, role)),
                ],
                scheme
            )
        );

    public static AuthenticateResult ResultFor(ApiKey? key, string scheme) =>
        key is null
            ? AuthenticateResult.Fail("The credential matches no key.")
            : AuthenticateResult.Success(new(Of(key.Name, key.Roles, scheme), scheme));
}
