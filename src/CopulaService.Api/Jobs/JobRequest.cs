using System.Security.Claims;
using System.Text.Json;
using CopulaService.Api.Http;
using CopulaService.Domain.Registry;
using CopulaService.Infrastructure.Jobs;
using Microsoft.AspNetCore.Http.Features;

namespace CopulaService.Api.Jobs;

/// <summary>What a job keeps of its request besides the body, to make it again. No credential is kept.</summary>
/// <param name="Route">The route's pattern.</param>
internal sealed record JobRequest(string Route, Dictionary<string, string?> RouteValues, string? Query = null, string? Accept = null)
{
    public static JobRequest Of(HttpContext http) => new(
        ((RouteEndpoint)http.GetEndpoint()!).RoutePattern.RawText!,
        http.Request.RouteValues.ToDictionary(value => value.Key, value => (string?)value.Value),
        http.Request.QueryString.Value,
        http.Request.Headers.Accept);

    public static JobRequest Parse(string json) => JsonSerializer.Deserialize<JobRequest>(json, JsonSerializerOptions.Web)!;

    public string ToJson() => JsonSerializer.Serialize(this, JsonSerializerOptions.Web);

    public void Restore(HttpContext http, Job job, byte[] body)
    {
        var scheme = job.CreatedBy == Requester.Anonymous ? null : nameof(Job);
        http.User = new(new ClaimsIdentity([new Claim(ClaimTypes.Name, job.CreatedBy)], scheme));
        http.Features.Set<IHttpRequestBodyDetectionFeature>(new HasBody());
        var request = http.Request;

        // The path keeps its alias, as an idempotency key is tied to the path. Handlers read the pinned route value.
        (request.Method, request.Path, request.QueryString) = (HttpMethods.Post, new(job.Path), new(Query));
        request.RouteValues = new(RouteValues);
        (request.Body, request.ContentType) = (new MemoryStream(body), "application/json");
        request.Headers.Accept = Accept;
        request.Headers[Caller.KeyHeader] = job.IdempotencyKey;
    }

    private sealed class HasBody : IHttpRequestBodyDetectionFeature
    {
        public bool CanHaveBody => true;
    }
}
