using System.Text.Json;
using CopulaService.Infrastructure.Documents;

namespace CopulaService.Api.Platform.Http;

/// <summary>
/// Tells a repeat of a request from a different request under the same idempotency key.
/// </summary>
/// <remarks>
/// Hashes are stored, so a request must hash alike in every release. A field that is added to a
/// request must therefore be left out of its JSON when it is not given.
/// </remarks>
internal static class RequestHash
{
    /// <param name="target">The path and query, as in a URL.</param>
    /// <param name="content">The body, with its defaults filled in.</param>
    public static string Of(string method, string target, object? content)
    {
        var json = CanonicalJson.Of(JsonSerializer.SerializeToElement(content, ApiJson.Options));
        return CanonicalJson.Sha256($"{method} {target} {json}");
    }
}
