using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.TestHost;

namespace CopulaService.Api.Tests.Platform.Access;

/// <summary>
/// The service with a key for each role, held by a caller of the role's name, and a second rating
/// key held by "rival".
/// </summary>
public sealed class KeyedService()
    : Service([.. AllRoles.SelectMany(role => Key(role, role)), .. Key("rival", "rating")])
{
    public static readonly string[] AllRoles = ["rating", "reader", "approver", "modeller"];

    public static string KeyOf(string holder) => $"key-of-{holder}";

    public static (string, string) As(string holder) => ("X-Api-Key", KeyOf(holder));

    public static (string Key, string Value)[] Key(string holder, string role) =>
        [
            ($"Auth:Keys:{holder}:Name", holder),
            (
                $"Auth:Keys:{holder}:Sha256",
                Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(KeyOf(holder))))
            ),
            ($"Auth:Keys:{holder}:Roles:0", role),
        ];

    /// <summary>A client that follows no redirect and keeps no cookie.</summary>
    public static HttpClient PlainClient(Service service) =>
        ((TestServer)service.Resolve<IServer>()).CreateClient();
}
